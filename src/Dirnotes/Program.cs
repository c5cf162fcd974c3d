using Dirnotes.CommandLine;
using Dirnotes.Core.Interop;

Host.EndOnClosedPipe();
AddressSpace.KeepHeapWithinLimit();
Host.Exit(Dispatcher.Run(Host.Arguments(), new Invocation(Host.Variable)));
