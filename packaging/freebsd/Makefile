PORTNAME=	dirnotes
CATEGORIES=	sysutils
# No site serves the distfiles: "make port" gathers them, to be copied to ${DISTDIR}/dirnotes.
DISTFILES=	${DISTNAME}${EXTRACT_SUFX} ${NUGET_PACKAGES}
DIST_SUBDIR=	${PORTNAME}
EXTRACT_ONLY=	${DISTNAME}${EXTRACT_SUFX}

MAINTAINER=	ports@FreeBSD.org
COMMENT=	Put a note on any file, and keep it

LICENSE=	APACHE20 BSD2CLAUSE MIT UNICODE ZLIB
LICENSE_COMB=	multi
LICENSE_FILE_MIT=	${WRKSRC}/LICENSE

ONLY_FOR_ARCHS=	aarch64 amd64
ONLY_FOR_ARCHS_REASON=	lang/dotnet exists only there

BUILD_DEPENDS=	dotnet>=10.0<10.1:lang/dotnet
LIB_DEPENDS=	libpcre2-8.so:devel/pcre2 \
		libsqlite3.so:databases/sqlite3 \
		libunistring.so:devel/libunistring

USES=		gmake

# The compiler's own packs come with the SDK; everything else is restored from the distfiles.
MAKE_ENV=	HOME=${WRKDIR}/home \
		RESTORE_FLAGS="--source ${DISTDIR}/${DIST_SUBDIR} --source ${LOCALBASE}/share/dotnet/library-packs"
MAKE_ARGS=	SQLITE=system UNITDIR=

OPTIONS_DEFINE=	EXIFTOOL GTK4
OPTIONS_DEFAULT=	GTK4
EXIFTOOL_DESC=	Import and export of XMP
EXIFTOOL_RUN_DEPENDS=	exiftool:graphics/p5-Image-ExifTool
GTK4_DESC=	Desktop browser
GTK4_LIB_DEPENDS=	libgtk-4.so:x11-toolkits/gtk40

.include "${.CURDIR}/pinned.mk"

pre-build:
	@${MKDIR} ${WRKDIR}/home

.include <bsd.port.mk>
