using Dirnotes.CommandLine;
using Dirnotes.Platform.Interop;

Host.EndOnClosedPipe();
RootsHome.Restore();
AddressSpace.KeepHeapWithinLimit();
return Dispatcher.Run(Host.Arguments(), new Invocation(Host.Variable));
