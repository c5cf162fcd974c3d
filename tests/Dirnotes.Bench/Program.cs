using Dirnotes.Bench;

if (args is not [string bin, string empty, string released, .. var only])
{
    Console.Error.WriteLine("usage: Dirnotes.Bench BIN-DIRECTORY EMPTY-PROGRAM RELEASED-BIN-DIRECTORY [GROUP...]");
    return 2;
}

(string Name, Action<Workshop> Run)[] groups =
[
    ("start", shop => StartUp.Run(shop, Path.GetFullPath(empty))),
    ("listing", Listing.Run),
    ("walk", Walking.Run),
    ("find", Everyday.Find),
    ("tags", Tagged.Run),
    ("set", Everyday.Set),
    ("release", shop => AgainstRelease.Run(shop, Path.GetFullPath(released))),
    ("status", Everyday.Status),
    ("scaling", Scaling.Run),
    ("repair", Everyday.Repair),
    ("upgrade", Upgrading.Run),
    ("import", Everyday.Import),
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
