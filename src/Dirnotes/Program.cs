using Dirnotes.CommandLine;
using Dirnotes.Core.Interop;

Host.EndOnClosedPipe();
AddressSpace.KeepHeapWithinLimit();
return Dispatcher.Run(Host.Arguments(), new Invocation(Host.Variable));
