using Dirnotes.CommandLine;
using Dirnotes.Core.Basics.Interop;

Host.EndOnClosedPipe();
AddressSpace.KeepHeapWithinLimit();
Host.Exit(Dispatcher.Run(Host.Arguments(), new Invocation(Host.Variable)));
