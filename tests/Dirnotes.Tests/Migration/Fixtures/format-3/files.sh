mkdir -p .
  was . 3530771 1798901405216850665 1798901405816463747
mkdir -p renamed-folder
  attribute renamed-folder user.xdg.comment $'first note'
  attribute renamed-folder user.xdg.comment.author nobody
  attribute renamed-folder user.xdg.comment.date $'2027-01-02 15:50:05'
  was renamed-folder 3530773 1798901405216850665 1798901405221369091
mkdir -p sub
  was sub 3530772 1798901405216850665 1798901405814104676
mkdir -p undo
  was undo 3530774 1798901405216850665 1798901405221369091
mkdir -p shared
  was shared 3530813 1798901405303125463 1798901405524850651
mkdir -p shared/.dirnotes
  was shared/.dirnotes 3530822 1798901405316850660 1798901405771789251
file plain $'the content of plain\x0a'
  attribute plain user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute plain user.xdg.comment.author nobody
  attribute plain user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute plain user.xdg.tags paid,topic/tax
  was plain 3530776 1798901405216850665 1798901405221369091
file ahead $'the content of ahead\x0a'
  attribute ahead user.xdg.comment $'only in the attributes'
  attribute ahead user.xdg.comment.ahead $'2027-01-02T14:50:05.725895Z'
  attribute ahead user.xdg.comment.author nobody
  attribute ahead user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute ahead user.xdg.tags paid,topic/tax,year=2025
  was ahead 3530789 1798901405221369091 1798901405221369091
file $'caf\xe9' $'the content of caf\xe9\x0a'
  attribute $'caf\xe9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'caf\xe9' user.xdg.comment.author nobody
  attribute $'caf\xe9' user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute $'caf\xe9' user.xdg.tags paid,topic/tax,year=2025
  was $'caf\xe9' 3530795 1798901405221369091 1798901405221369091
file cleared $'the content of cleared\x0a'
  attribute cleared user.xdg.tags paid,topic/tax,year=2025
  was cleared 3530777 1798901405221369091 1798901405221369091
file dolphin $'the content of dolphin\x0a'
  attribute dolphin user.xdg.comment $'from Dolphin'
  attribute dolphin user.xdg.comment.author nobody
  attribute dolphin user.xdg.comment.date $'2027-01-02 15:50:05'
  was dolphin 3530790 1798901405221369091 1798901405221369091
file empty $''
  attribute empty user.xdg.comment $'first note'
  attribute empty user.xdg.comment.author nobody
  attribute empty user.xdg.comment.date $'2027-01-02 15:50:05'
  was empty 3530802 1798901405221369091 1798901405222656241
file $'it\x27s \xc3\xa9t\xc3\xa9' $'the content of it\x27s \xc3\xa9t\xc3\xa9\x0a'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.author nobody
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.date $'2027-01-02 15:50:05'
  was $'it\x27s \xc3\xa9t\xc3\xa9' 3530796 1798901405221369091 1798901405221369091
file large $'the content of large\x0a'
  was large 3530778 1798901405221369091 1798901405221369091
file linked $'the content of linked\x0a'
  attribute linked user.xdg.comment $'second note'
  attribute linked user.xdg.comment.author nobody
  attribute linked user.xdg.comment.date $'2027-01-02 15:50:05'
  was linked 3530788 1798901405221369091 1798901405221369091
file locked $'the content of locked\x0a'
  attribute locked user.xdg.comment $'first note'
  attribute locked user.xdg.comment.author nobody
  attribute locked user.xdg.comment.date $'2027-01-02 15:50:05'
  chmod a-w locked
  was locked 3530791 1798901405221369091 1798901405221369091
file python $'the content of python\x0a'
  attribute python user.xdg.comment $'a newer row'
  attribute python user.xdg.comment.author python
  attribute python user.xdg.comment.date $'2021-01-01 00:00:00'
  was python 3530797 1798901405221369091 1798901405221369091
file renamed-folder/inside $'the content of folder/inside\x0a'
  attribute renamed-folder/inside user.xdg.comment $'second note'
  attribute renamed-folder/inside user.xdg.comment.author nobody
  attribute renamed-folder/inside user.xdg.comment.date $'2027-01-02 15:50:05'
  was renamed-folder/inside 3530793 1798901405221369091 1798901405221369091
file row-deleted $'the content of row-deleted\x0a'
  attribute row-deleted user.xdg.comment $'second note'
  attribute row-deleted user.xdg.comment.author nobody
  attribute row-deleted user.xdg.comment.date $'2027-01-02 15:50:05'
  was row-deleted 3530792 1798901405221369091 1798901405221369091
ln linked sub/linked-too
file sub/made-way $'the content of reused\x0a'
  attribute sub/made-way user.xdg.comment $'first note'
  attribute sub/made-way user.xdg.comment.author nobody
  attribute sub/made-way user.xdg.comment.date $'2027-01-02 15:50:05'
  was sub/made-way 3530786 1798901405221369091 1798901405221369091
file sub/moved $'the content of moves\x0a'
  attribute sub/moved user.xdg.comment $'second note'
  attribute sub/moved user.xdg.comment.author nobody
  attribute sub/moved user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute sub/moved user.xdg.tags paid,topic/tax,year=2025
  was sub/moved 3530783 1798901405221369091 1798901405221369091
file sub/moved-unseen $'the content of moves-unseen\x0a'
  attribute sub/moved-unseen user.xdg.comment $'second note'
  attribute sub/moved-unseen user.xdg.comment.author nobody
  attribute sub/moved-unseen user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute sub/moved-unseen user.xdg.tags paid,topic/tax,year=2025
  was sub/moved-unseen 3530784 1798901405221369091 1798901405221369091
file $'two\x0alines' $'the content of two\x0alines\x0a'
  attribute $'two\x0alines' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'two\x0alines' user.xdg.comment.author nobody
  attribute $'two\x0alines' user.xdg.comment.date $'2027-01-02 15:50:05'
  was $'two\x0alines' 3530794 1798901405221369091 1798901405221369091
file undo/a $'the content of undo/a\x0a'
  attribute undo/a user.xdg.tags later,paid,topic/tax,year=2025
  was undo/a 3530799 1798901405221369091 1798901405221369091
file undo/b $'the content of undo/b\x0a'
  attribute undo/b user.xdg.comment $'third note; appended'
  attribute undo/b user.xdg.comment.author nobody
  attribute undo/b user.xdg.comment.date $'2027-01-02 15:50:05'
  was undo/b 3530800 1798901405221369091 1798901405221369091
file undo/c $'the content of undo/c\x0a'
  attribute undo/c user.xdg.comment appended
  attribute undo/c user.xdg.comment.author nobody
  attribute undo/c user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute undo/c user.xdg.tags later
  was undo/c 3530801 1798901405221369091 1798901405221369091
file unnoted $'the content of unnoted\x0a'
  was unnoted 3530798 1798901405221369091 1798901405221369091
ln -s nowhere symlink
  was symlink 3530803 1798901405222656241 1798901405222656241
file only-tags $'the content of only-tags\x0a'
  attribute only-tags user.xdg.tags draft
  was only-tags 3530811 1798901405274111947 1798901405274111947
file saved $'saved the content of saved\x0a'
  attribute saved user.xdg.comment $'second note'
  attribute saved user.xdg.comment.author nobody
  attribute saved user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute saved user.xdg.tags paid,topic/tax,year=2025
  was saved 3530812 1798901405278030384 1798901405280549373
file saved-twice $'saved saved the content of saved-twice\x0a'
  attribute saved-twice user.xdg.comment $'second note; after two saves'
  attribute saved-twice user.xdg.comment.author nobody
  attribute saved-twice user.xdg.comment.date $'2027-01-02 15:50:05'
  was saved-twice 3530780 1798901405289393341 1798901405293459883
file reused $'the content of reused\x0a'
  attribute reused user.xdg.comment $'a newcomer'
  attribute reused user.xdg.comment.author nobody
  attribute reused user.xdg.comment.date $'2027-01-02 15:50:05'
  was reused 3530779 1798901405296850661 1798901405296850661
file shared/disputed $'the content of shared/disputed\x0a'
  attribute shared/disputed user.xdg.comment $'from this machine'
  attribute shared/disputed user.xdg.comment.author nobody
  attribute shared/disputed user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute shared/disputed user.xdg.tags mine,ours,theirs
  was shared/disputed 3530816 1798901405304850661 1798901405304850661
file shared/kept $'the content of shared/kept\x0a'
  attribute shared/kept user.xdg.comment $'second shared note'
  attribute shared/kept user.xdg.comment.author nobody
  attribute shared/kept user.xdg.comment.date $'2027-01-02 15:50:05'
  attribute shared/kept user.xdg.tags ours
  was shared/kept 3530814 1798901405304850661 1798901405304850661
file shared/late $'the content of shared/late\x0a'
  attribute shared/late user.xdg.comment $'first shared note'
  attribute shared/late user.xdg.comment.author nobody
  attribute shared/late user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/late 3530818 1798901405304850661 1798901405304850661
file shared/pruned $'the content of shared/pruned\x0a'
  attribute shared/pruned user.xdg.comment $'first shared note'
  attribute shared/pruned user.xdg.comment.author nobody
  attribute shared/pruned user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/pruned 3530815 1798901405304850661 1798901405304850661
file shared/renamed $'the content of shared/renames\x0a'
  attribute shared/renamed user.xdg.comment $'second shared note'
  attribute shared/renamed user.xdg.comment.author nobody
  attribute shared/renamed user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/renamed 3530820 1798901405304850661 1798901405304850661
file shared/theirs $'the content of shared/theirs\x0a'
  attribute shared/theirs user.xdg.comment $'from the other machine'
  attribute shared/theirs user.xdg.comment.author nobody
  attribute shared/theirs user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/theirs 3530817 1798901405304850661 1798901405304850661
file shared/unsent $'the content of shared/unsent\x0a'
  attribute shared/unsent user.xdg.comment $'written last'
  attribute shared/unsent user.xdg.comment.author nobody
  attribute shared/unsent user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/unsent 3530819 1798901405304850661 1798901405304850661
file shared/saved $'saved the content of shared/saved\x0a'
  attribute shared/saved user.xdg.comment $'second shared note'
  attribute shared/saved user.xdg.comment.author nobody
  attribute shared/saved user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/saved 3530844 1798901405512850651 1798901405516280826
file shared/brought $'the content of brought\x0a'
  attribute shared/brought user.xdg.comment $'brought along'
  attribute shared/brought user.xdg.comment.author nobody
  attribute shared/brought user.xdg.comment.date $'2027-01-02 15:50:05'
  was shared/brought 3530821 1798901405516280826 1798901405516280826
log shared/.dirnotes/2de0ef1177f6f664.jsonl
  was shared/.dirnotes/2de0ef1177f6f664.jsonl 3530847 1798901405708541359 1798901405708541359
log shared/.dirnotes/1ef08b4835c60d9d.jsonl
  was shared/.dirnotes/1ef08b4835c60d9d.jsonl 3530845 1798901405768850639 1798901405768850639
file saved-unseen $'saved the content of saved-unseen\x0a'
  was saved-unseen 3530846 1798901405812850637 1798901405814104676
