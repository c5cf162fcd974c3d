mkdir -p .
  was . 3530771 1798901404408850703 1798901404936655874
mkdir -p renamed-folder
  attribute renamed-folder user.xdg.comment $'first note'
  attribute renamed-folder user.xdg.comment.author nobody
  attribute renamed-folder user.xdg.comment.date $'2027-01-02 15:50:04'
  was renamed-folder 3530773 1798901404408850703 1798901404410275798
mkdir -p sub
  was sub 3530772 1798901404408850703 1798901404933006869
mkdir -p undo
  was undo 3530774 1798901404408850703 1798901404410275798
mkdir -p shared
  was shared 3530811 1798901404528850697 1798901404704850689
mkdir -p shared/.dirnotes
  was shared/.dirnotes 3530820 1798901404564850695 1798901404890379288
file plain $'the content of plain\x0a'
  attribute plain user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute plain user.xdg.comment.author nobody
  attribute plain user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute plain user.xdg.tags paid,topic/tax
  was plain 3530776 1798901404408850703 1798901404410275798
file ahead $'the content of ahead\x0a'
  attribute ahead user.xdg.comment $'only in the attributes'
  attribute ahead user.xdg.comment.ahead $'2027-01-02T14:50:04.816223Z'
  attribute ahead user.xdg.comment.author nobody
  attribute ahead user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute ahead user.xdg.tags paid,topic/tax,year=2025
  was ahead 3530787 1798901404410275798 1798901404410275798
file $'caf\xe9' $'the content of caf\xe9\x0a'
  attribute $'caf\xe9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'caf\xe9' user.xdg.comment.author nobody
  attribute $'caf\xe9' user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute $'caf\xe9' user.xdg.tags paid,topic/tax,year=2025
  was $'caf\xe9' 3530793 1798901404410275798 1798901404410275798
file cleared $'the content of cleared\x0a'
  attribute cleared user.xdg.tags paid,topic/tax,year=2025
  was cleared 3530777 1798901404410275798 1798901404410275798
file dolphin $'the content of dolphin\x0a'
  attribute dolphin user.xdg.comment $'from Dolphin'
  attribute dolphin user.xdg.comment.author nobody
  attribute dolphin user.xdg.comment.date $'2027-01-02 15:50:04'
  was dolphin 3530788 1798901404410275798 1798901404410275798
file empty $''
  attribute empty user.xdg.comment $'first note'
  attribute empty user.xdg.comment.author nobody
  attribute empty user.xdg.comment.date $'2027-01-02 15:50:04'
  was empty 3530800 1798901404410275798 1798901404411681986
file $'it\x27s \xc3\xa9t\xc3\xa9' $'the content of it\x27s \xc3\xa9t\xc3\xa9\x0a'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.author nobody
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.date $'2027-01-02 15:50:04'
  was $'it\x27s \xc3\xa9t\xc3\xa9' 3530794 1798901404410275798 1798901404410275798
file large $'the content of large\x0a'
  was large 3530778 1798901404410275798 1798901404410275798
file linked $'the content of linked\x0a'
  attribute linked user.xdg.comment $'second note'
  attribute linked user.xdg.comment.author nobody
  attribute linked user.xdg.comment.date $'2027-01-02 15:50:04'
  was linked 3530786 1798901404410275798 1798901404410275798
file locked $'the content of locked\x0a'
  attribute locked user.xdg.comment $'first note'
  attribute locked user.xdg.comment.author nobody
  attribute locked user.xdg.comment.date $'2027-01-02 15:50:04'
  chmod a-w locked
  was locked 3530789 1798901404410275798 1798901404410275798
file python $'the content of python\x0a'
  attribute python user.xdg.comment $'a newer row'
  attribute python user.xdg.comment.author python
  attribute python user.xdg.comment.date $'2021-01-01 00:00:00'
  was python 3530795 1798901404410275798 1798901404410275798
file renamed-folder/inside $'the content of folder/inside\x0a'
  attribute renamed-folder/inside user.xdg.comment $'second note'
  attribute renamed-folder/inside user.xdg.comment.author nobody
  attribute renamed-folder/inside user.xdg.comment.date $'2027-01-02 15:50:04'
  was renamed-folder/inside 3530791 1798901404410275798 1798901404410275798
file row-deleted $'the content of row-deleted\x0a'
  attribute row-deleted user.xdg.comment $'second note'
  attribute row-deleted user.xdg.comment.author nobody
  attribute row-deleted user.xdg.comment.date $'2027-01-02 15:50:04'
  was row-deleted 3530790 1798901404410275798 1798901404410275798
ln linked sub/linked-too
file sub/made-way $'the content of reused\x0a'
  attribute sub/made-way user.xdg.comment $'first note'
  attribute sub/made-way user.xdg.comment.author nobody
  attribute sub/made-way user.xdg.comment.date $'2027-01-02 15:50:04'
  was sub/made-way 3530784 1798901404410275798 1798901404410275798
file sub/moved $'the content of moves\x0a'
  attribute sub/moved user.xdg.comment $'second note'
  attribute sub/moved user.xdg.comment.author nobody
  attribute sub/moved user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute sub/moved user.xdg.tags paid,topic/tax,year=2025
  was sub/moved 3530782 1798901404410275798 1798901404410275798
file sub/moved-unseen $'the content of moves-unseen\x0a'
  attribute sub/moved-unseen user.xdg.comment $'second note'
  attribute sub/moved-unseen user.xdg.comment.author nobody
  attribute sub/moved-unseen user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute sub/moved-unseen user.xdg.tags paid,topic/tax,year=2025
  was sub/moved-unseen 3530783 1798901404410275798 1798901404410275798
file $'two\x0alines' $'the content of two\x0alines\x0a'
  attribute $'two\x0alines' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'two\x0alines' user.xdg.comment.author nobody
  attribute $'two\x0alines' user.xdg.comment.date $'2027-01-02 15:50:04'
  was $'two\x0alines' 3530792 1798901404410275798 1798901404410275798
file undo/a $'the content of undo/a\x0a'
  attribute undo/a user.xdg.tags later,paid,topic/tax,year=2025
  was undo/a 3530797 1798901404410275798 1798901404410275798
file undo/b $'the content of undo/b\x0a'
  attribute undo/b user.xdg.comment $'third note; appended'
  attribute undo/b user.xdg.comment.author nobody
  attribute undo/b user.xdg.comment.date $'2027-01-02 15:50:04'
  was undo/b 3530798 1798901404410275798 1798901404410275798
file undo/c $'the content of undo/c\x0a'
  attribute undo/c user.xdg.comment appended
  attribute undo/c user.xdg.comment.author nobody
  attribute undo/c user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute undo/c user.xdg.tags later
  was undo/c 3530799 1798901404410275798 1798901404410275798
file unnoted $'the content of unnoted\x0a'
  was unnoted 3530796 1798901404410275798 1798901404410275798
ln -s nowhere symlink
  was symlink 3530801 1798901404411681986 1798901404411681986
file only-tags $'the content of only-tags\x0a'
  attribute only-tags user.xdg.tags draft
  was only-tags 3530809 1798901404484850699 1798901404484850699
file saved $'saved the content of saved\x0a'
  attribute saved user.xdg.comment $'second note'
  attribute saved user.xdg.comment.author nobody
  attribute saved user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute saved user.xdg.tags paid,topic/tax,year=2025
  was saved 3530810 1798901404492850699 1798901404494560026
file saved-twice $'saved saved the content of saved-twice\x0a'
  attribute saved-twice user.xdg.comment $'second note; after two saves'
  attribute saved-twice user.xdg.comment.author nobody
  attribute saved-twice user.xdg.comment.date $'2027-01-02 15:50:04'
  was saved-twice 3530780 1798901404508850698 1798901404510760617
file reused $'the content of reused\x0a'
  attribute reused user.xdg.comment $'a newcomer'
  attribute reused user.xdg.comment.author nobody
  attribute reused user.xdg.comment.date $'2027-01-02 15:50:04'
  was reused 3530779 1798901404516850698 1798901404516850698
file shared/disputed $'the content of shared/disputed\x0a'
  attribute shared/disputed user.xdg.comment $'from this machine'
  attribute shared/disputed user.xdg.comment.author nobody
  attribute shared/disputed user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/disputed user.xdg.comment.stamp $'1;1a64d702dbbefe9a;5abda16d6d285073;0c2bffa35f36e190 0a44db020a206bda;297e7c88b68c5834;1798901404672293;3600;2027-01-02 15:50:04;nobody'
  attribute shared/disputed user.xdg.tags mine,ours,theirs
  attribute shared/disputed user.xdg.tags.stamp $'1;c2b69d1fb00cb9b9;5abda16d6d285073;2b193e486329bccf 09acda8216ae3955;14c5f76b62505771;1798901404680521;3600;2027-01-02 15:50:04;nobody'
  was shared/disputed 3530814 1798901404528850697 1798901404528850697
file shared/kept $'the content of shared/kept\x0a'
  attribute shared/kept user.xdg.comment $'second shared note'
  attribute shared/kept user.xdg.comment.author nobody
  attribute shared/kept user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/kept user.xdg.comment.stamp $'1;a7604a5e513461f6;5abda16d6d285073;0e522d52c91cb555;297e7c88b68c5835;1798901404598762;3600;2027-01-02 15:50:04;nobody'
  attribute shared/kept user.xdg.tags ours
  attribute shared/kept user.xdg.tags.stamp $'1;08b13b9a7f1dcae3;5abda16d6d285073;14c5f76b62505770;;1798901404556697;3600;2027-01-02 15:50:04;nobody'
  was shared/kept 3530812 1798901404528850697 1798901404528850697
file shared/late $'the content of shared/late\x0a'
  attribute shared/late user.xdg.comment $'first shared note'
  attribute shared/late user.xdg.comment.author nobody
  attribute shared/late user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/late user.xdg.comment.stamp $'1;7419064ea340f0fd;5abda16d6d285073;297e7c88b68c5836;;1798901404546092;3600;2027-01-02 15:50:04;nobody'
  was shared/late 3530816 1798901404528850697 1798901404528850697
file shared/pruned $'the content of shared/pruned\x0a'
  attribute shared/pruned user.xdg.comment $'first shared note'
  attribute shared/pruned user.xdg.comment.author nobody
  attribute shared/pruned user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/pruned user.xdg.comment.stamp $'1;7419064ea340f0fd;5abda16d6d285073;297e7c88b68c5837;04055863f286153a;1798901404546092;3600;2027-01-02 15:50:04;nobody'
  was shared/pruned 3530813 1798901404528850697 1798901404528850697
file shared/renamed $'the content of shared/renames\x0a'
  attribute shared/renamed user.xdg.comment $'second shared note'
  attribute shared/renamed user.xdg.comment.author nobody
  attribute shared/renamed user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/renamed user.xdg.comment.stamp $'1;a7604a5e513461f6;5abda16d6d285073;0e522d52c91cb556;297e7c88b68c5838;1798901404598762;3600;2027-01-02 15:50:04;nobody'
  was shared/renamed 3530818 1798901404528850697 1798901404528850697
file shared/theirs $'the content of shared/theirs\x0a'
  attribute shared/theirs user.xdg.comment $'from the other machine'
  attribute shared/theirs user.xdg.comment.author nobody
  attribute shared/theirs user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/theirs user.xdg.comment.stamp $'1;03116b17313cfe25;5abda16d6d285073;0c2bffa35f36e18f;297e7c88b68c583a;1798901404653864;3600;2027-01-02 15:50:04;nobody'
  was shared/theirs 3530815 1798901404528850697 1798901404528850697
file shared/unsent $'the content of shared/unsent\x0a'
  attribute shared/unsent user.xdg.comment $'written last'
  attribute shared/unsent user.xdg.comment.author nobody
  attribute shared/unsent user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/unsent user.xdg.comment.stamp $'1;671a4018a1fba5f6;5abda16d6d285073;2e016c067dba5438;297e7c88b68c583b;1798901404807609;3600;2027-01-02 15:50:04;nobody'
  was shared/unsent 3530817 1798901404528850697 1798901404528850697
file shared/.dirnotes/.gitattributes $'*.jsonl merge=union\x0a'
  was shared/.dirnotes/.gitattributes 3530821 1798901404564850695 1798901404567861897
log shared/.dirnotes/74537d3acbef60d8.jsonl
  was shared/.dirnotes/74537d3acbef60d8.jsonl 3530825 1798901404590164739 1798901404808850684
file shared/saved $'saved the content of shared/saved\x0a'
  attribute shared/saved user.xdg.comment $'second shared note'
  attribute shared/saved user.xdg.comment.author nobody
  attribute shared/saved user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/saved user.xdg.comment.stamp $'1;a7604a5e513461f6;5abda16d6d285073;0e522d52c91cb557;297e7c88b68c5839;1798901404598762;3600;2027-01-02 15:50:04;nobody'
  was shared/saved 3530847 1798901404684850690 1798901404688083850
file shared/brought $'the content of brought\x0a'
  attribute shared/brought user.xdg.comment $'brought along'
  attribute shared/brought user.xdg.comment.author nobody
  attribute shared/brought user.xdg.comment.date $'2027-01-02 15:50:04'
  attribute shared/brought user.xdg.comment.stamp $'1;91921fcd2f5a71e3;5abda16d6d285073;06ff072d7c6d7f0a;1157fb0836513fe8;1798901404697391;3600;2027-01-02 15:50:04;nobody'
  was shared/brought 3530819 1798901404688083850 1798901404688083850
log shared/.dirnotes/582871504b81060e.jsonl
  was shared/.dirnotes/582871504b81060e.jsonl 3530852 1798901404888850680 1798901404888850680
file saved-unseen $'saved the content of saved-unseen\x0a'
  was saved-unseen 3530848 1798901404928850678 1798901404933006869
