using Dirnotes.Bench;

if (args is not [string bin, string empty, .. var only])
{
    Console.Error.WriteLine("usage: Dirnotes.Bench BIN-DIRECTORY EMPTY-PROGRAM [GROUP...]");
    return 2;
}

(string Name, Action<Workshop> Run)[] groups =
[
    ("start", shop => StartUp.Run(shop, Path.GetFullPath(empty))),
    ("listing", Listing.Run),
    ("walk", Walking.Run),
    ("find", Everyday.Find),
    ("set", Everyday.Set),
    ("core", BulkWork.Run),
    ("status", Everyday.Status),
    ("scaling", Scaling.Run),
    ("repair", Everyday.Repair),
    ("upgrade", Upgrading.Run),
    ("import", Everyday.Import),
    ("features", Features.Run),
    ("xmp", Features.Xmp),
    ("watch", Unattended.Watch),
    ("sync", Synced.Run),
    ("terminal", Browsers.Terminal),
    ("desktop", Browsers.Desktop),
];

using Workshop shop = new(Path.GetFullPath(bin));
Report.Heading();
foreach ((_, Action<Workshop> run) in groups.Where(group => only.Length == 0 || only.Contains(group.Name)))
{
    run(shop);
}

return 0;
