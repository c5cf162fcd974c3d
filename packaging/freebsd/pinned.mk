# Written by "make port".
DISTVERSION=	2.0.0
NUGET_PACKAGES= \
	consoleappframework.5.8.1.nupkg \
	csfastfloat.4.1.6.nupkg \
	diffplex.1.9.0.nupkg \
	microsoft.codeanalysis.publicapianalyzers.4.14.0.nupkg \
	microsoft.data.sqlite.core.10.0.12.nupkg \
	sep.0.18.0.nupkg \
	sqlite.3.53.4.nupkg \
	sqlitepclraw.bundle_e_sqlite3.3.0.5.nupkg \
	sqlitepclraw.config.e_sqlite3.3.0.5.nupkg \
	sqlitepclraw.core.3.0.5.nupkg \
	sqlitepclraw.provider.e_sqlite3.3.0.5.nupkg \
	system.io.hashing.10.0.12.nupkg \
	wcwidth.5.0.2.nupkg
