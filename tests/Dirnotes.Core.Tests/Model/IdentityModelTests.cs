using Dirnotes.Browsing;

namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// Random edits of notes, mixed with what other programs do to files, against a model that knows which file is which.
/// </summary>
public sealed class IdentityModelTests : Scratch
{
    private int run;

    public IdentityModelTests()
    {
        Mount("btrfs", "first");
        Mount("tmpfs", "second");
    }

    [Fact]
    public void No_text_is_lost_and_no_note_lands_on_an_unrelated_file() => Check([]);

    [Fact]
    public void Each_file_keeps_its_note_through_swaps_chains_and_reused_names() =>
        Check([Act.Swap, Act.RenameOver, Act.Chain, Act.Rotate, Act.ReuseName, Act.SwapByCopying]);

    [Fact]
    public void An_interrupted_write_counts_and_can_be_undone() =>
        Check([Act.InterruptedSet, Act.InterruptedClear, Act.InterruptedTag, Act.InterruptedSetAndUndo]);

    /// <summary>Scripts too rare for the usual few to meet.</summary>
    [Theory]
    // A Python row under the name that a hard link has left.
    [InlineData(
        "Set:56:211 Delete:121:243 SaveWithBackup:208:289 Link:679:733 Repair:561:201 "
            + "SaveWithBackup:562:85 PythonRow:549:334"
    )]
    // A noted hard link that is left only as the backup of a new file.
    [InlineData(
        "Rename:279:294 Link:668:935 SaveWithBackup:482:125 AddWorkTree:555:83 SetAttribute:548:491 Rename:927:2 "
            + "Set:213:672 LeaveBranch:938:786 AddWorkTree:812:93"
    )]
    // A save of a file that overwrote a noted one before their directory was renamed.
    [InlineData(
        "Delete:246:160 AddWorkTree:133:446 AddWorkTree:126:517 Set:644:261 RenameOver:578:634 LeaveBranch:854:442 "
            + "CopyByUs:708:388 RenameDirectory:840:202 Set:346:978 SaveWithBackup:282:850"
    )]
    // Two saves with a backup, of a file that has a second hard link.
    [InlineData(
        "Link:389:372 Set:866:323 CopyByUs:953:843 SaveWithBackup:82:850 CopyByUs:485:466 CopyWithAttributes:331:253 "
            + "Set:505:183 LeaveBranch:142:305 Repair:678:298 SaveWithBackup:101:768"
    )]
    // A copy over a file whose note is of the same second.
    [InlineData(
        "Append:401:581 Zap:305:386 Copy:755:926 Copy:643:533 Repair:72:677 PythonRow:627:601 "
            + "Set:112:426 Set:428:601 RenameDirectory:133:323 MoveAcross:813:851 CopyByUs:352:204 "
            + "Create:872:249 Copy:521:415 Swap:316:57 Set:1:962 Repair:534:724 Snapshot:91:158"
    )]
    // A file moved over another in a renamed directory.
    [InlineData(
        "RenameOver:461:904 Link:243:920 MoveByUs:86:84 SetMany:800:551 Set:543:419 CopyByUs:804:299 "
            + "Append:437:314 RenameDirectory:389:659 CopyWithAttributes:744:50 RenameOver:977:821"
    )]
    // A linked file swapped with a new one.
    [InlineData(
        "SetLarge:535:662 Delete:957:380 Link:646:765 MoveByUs:196:829 SetMany:919:180 Delete:51:22 "
            + "CopyByUs:812:2 Swap:348:939 Link:616:352"
    )]
    // An edited attribute on the backup of a renamed file.
    [InlineData("MoveByUs:837:594 Set:368:784 SetAttribute:920:991 Rename:347:870 SaveWithBackup:770:988")]
    // A file moved by us onto the name of its original.
    [InlineData(
        "SetMany:685:575 MoveAcross:485:24 Copy:198:936 MoveByUs:378:343 CopyWithAttributes:352:60 "
            + "CopyWithAttributes:737:975 RenameOver:741:761"
    )]
    // A Python row for a file that was swapped with one of its size and time.
    [InlineData("Save:167:397 Create:708:249 Delete:820:533 Set:548:730 Swap:623:73 PythonRow:208:679")]
    [InlineData(
        "Repair:815:261 Set:265:825 MoveByUs:595:247 Clear:976:989 CopyByUs:571:829 Swap:519:445 PythonRow:399:269"
    )]
    // A Python row for a file that was then swapped with its copy.
    [InlineData(
        "Rename:723:568 CopyByUs:199:86 RenameDirectory:895:512 Set:512:82 Rename:993:704 RenameOver:151:30 "
            + "PythonRow:651:711 PythonRow:805:767 SetMany:13:665 CopyWithAttributes:819:587 Copy:765:684 Swap:523:984"
    )]
    // A backup whose original's name has since gone to a file that was moved and saved.
    [InlineData(
        "MoveAcross:965:120 Set:971:345 Append:51:830 SetAttribute:39:658 Rename:361:200 Clear:925:971 "
            + "SetAttribute:674:410 Edit:59:100 Clear:210:147 Copy:223:950 MoveAcross:634:813 Set:200:706 "
            + "Rename:84:410 SetLarge:460:994 SaveWithBackup:117:387 Append:234:93 Swap:5:690 Edit:954:912 "
            + "Clear:744:529 SaveWithBackup:660:563 Save:719:802 Swap:405:319 Set:649:779 RenameOver:520:471"
    )]
    // A deleted copy of a file that only had an attribute.
    [InlineData(
        "Save:547:273 Link:410:61 Repair:201:922 Set:688:760 Swap:740:983 MoveAcross:211:777 Set:825:629 "
            + "Swap:977:447 SetLarge:224:222 SetLarge:636:459 SetMany:938:569 Edit:332:789 Delete:764:70 "
            + "Zap:605:613 Copy:932:447 CopyWithAttributes:845:844 RenameDirectory:655:277 CopyByUs:943:534 "
            + "Copy:137:268 SetAttribute:666:950 Set:743:798 CopyByUs:514:679 Delete:659:230"
    )]
    // A zap of a file that was deleted and made again.
    [InlineData(
        "SetMany:73:426 Repair:195:739 Swap:510:656 SetMany:990:432 Save:394:186 Clear:977:237 PythonRow:219:528 "
            + "Clear:437:326 Delete:339:387 Zap:383:787 Repair:661:160 SetLarge:926:515 Link:428:86 Copy:947:970 "
            + "MoveByUs:579:147 Delete:52:939 Copy:930:34 PythonRow:504:747 Set:547:803 Copy:868:484"
    )]
    // Our move over a copy whose original lies outside the tree that is repaired.
    [InlineData(
        "Repair:919:275 Copy:938:308 Clear:514:612 Delete:223:741 Set:876:541 Copy:995:483 SetMany:313:262 "
            + "MoveAcross:414:756 MoveByUs:86:579 Rename:771:916 SaveWithBackup:207:375"
    )]
    // A listing of a spare link that has a deleted file's name.
    [InlineData(
        "SetAttribute:126:474 Set:106:185 Delete:151:30 Set:3:722 MoveAcross:601:75 Link:461:114 SetMany:368:405 "
            + "MoveByUs:116:174 MoveAcross:326:996"
    )]
    // A Python row under one of two links.
    [InlineData(
        "Link:461:202 CopyByUs:252:992 SaveWithBackup:746:946 MoveAcross:822:991 Append:585:983 PythonRow:78:639 "
            + "Edit:348:127"
    )]
    // A Python row that fits a twin, whose own file has left the path since.
    [InlineData(
        "Create:273:935 CopyByUs:831:436 MoveAcross:47:606 RenameOver:223:109 Set:646:528 CopyWithAttributes:731:846 "
            + "Swap:383:182 PythonRow:668:639 RenameDirectory:626:671"
    )]
    [InlineData(
        "Set:791:920 MoveAcross:578:764 Append:332:377 Delete:472:226 CopyByUs:13:879 Swap:780:461 PythonRow:447:82 "
            + "SaveWithBackup:942:371"
    )]
    // A move over a file whose notes are of the same second.
    [InlineData(
        "Set:403:420 Clear:763:890 Set:446:12 Set:216:871 Set:290:256 MoveAcross:857:999 Delete:580:812 "
            + "SetAttribute:679:96 Repair:278:483 Repair:160:2 MoveByUs:812:728 Copy:23:693 Zap:104:657 "
            + "MoveAcross:112:464 Set:235:46 MoveByUs:160:963 CopyWithAttributes:924:442 Create:755:143 "
            + "Append:203:37 SetAttribute:105:960 RenameOver:67:731"
    )]
    // A Python row under one link, and the look of a save under the other.
    [InlineData(
        "Delete:768:293 Create:843:254 Append:783:10 MoveAcross:987:118 MoveAcross:405:140 Link:691:602 "
            + "Delete:412:913 Delete:960:362 CopyWithAttributes:931:388 Copy:43:775 PythonRow:111:564"
    )]
    // A copy that an edited twin casts doubt on.
    [InlineData(
        "Rename:48:404 SetLarge:849:83 Create:723:606 Copy:604:309 CopyWithAttributes:135:675 Repair:524:118 "
            + "RenameOver:892:840 Edit:699:220 MoveAcross:513:2"
    )]
    // A Python row under a name that a known file had only for a while.
    [InlineData(
        "CopyByUs:828:586 SetLarge:475:43 Set:521:860 CopyByUs:16:968 Swap:108:6 CopyWithAttributes:850:851 "
            + "PythonRow:489:985 Swap:823:627"
    )]
    // A known file takes the name of one that has left a backup.
    [InlineData("SetAttribute:273:708 Clear:356:387 Set:166:182 MoveByUs:556:291 SaveWithBackup:904:341 Swap:64:281")]
    public void No_text_is_lost_and_no_note_lands_on_an_unrelated_file_in_a_rare_script(string script) =>
        Script.PlayOne<Step>(
            [
                .. script
                    .Split(' ')
                    .Select(step => step.Split(':'))
                    .Select(parts => new Step(Enum.Parse<Act>(parts[0]), int.Parse(parts[1]), int.Parse(parts[2]))),
            ],
            Play
        );

    private void Check(Act[] more)
    {
        Act[] acts =
        [
            .. Enum.GetValues<Act>().Where(act => act < Act.Chain),
            .. Enumerable.Repeat(Act.Set, 5),
            .. Enumerable.Repeat(Act.Repair, 2),
            .. more,
            .. more,
        ];
        Script.PlayMany(
            usualCases: 60,
            random =>
                random
                    .GetItems(acts, random.Next(10, 31))
                    .Select(act => new Step(act, random.Next(1000), random.Next(1000)))
                    .ToArray(),
            Play
        );
    }

    private void Play(Step[] script, List<string> lines)
    {
        run++;
        using World world = new($"{Work}/first/{run}", $"{Work}/second/{run}", script[0].First % 2 == 0, lines);
        Array.ForEach([.. script, new Step(Act.Repair, 0, 0)], world.Do);
    }
}
