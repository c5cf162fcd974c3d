using Dirnotes.CommandLine;
using Dirnotes.Core.Interop;

Host.EndOnClosedPipe();
return Dispatcher.Run(Host.Arguments(), new Invocation(Host.Variable));
