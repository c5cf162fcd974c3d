mkdir -p .
  was . 3530771 1798901406024850627 1798901421215166700
mkdir -p renamed-folder
  attribute renamed-folder user.xdg.comment $'first note'
  attribute renamed-folder user.xdg.comment.author nobody
  attribute renamed-folder user.xdg.comment.date $'2027-01-02 15:50:07'
  was renamed-folder 3530773 1798901406024850627 1798901406026471794
mkdir -p sub
  was sub 3530772 1798901406024850627 1798901421212849916
mkdir -p undo
  was undo 3530774 1798901406024850627 1798901406026471794
file plain $'the content of plain\x0a'
  attribute plain user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute plain user.xdg.comment.author nobody
  attribute plain user.xdg.comment.date $'2027-01-02 15:50:08'
  was plain 3530776 1798901406024850627 1798901406026471794
file ahead $'the content of ahead\x0a'
  attribute ahead user.xdg.comment $'only in the attributes'
  attribute ahead user.xdg.comment.ahead $'2027-01-02 15:50:15'
  attribute ahead user.xdg.comment.author nobody
  attribute ahead user.xdg.comment.date $'2027-01-02 15:50:15'
  was ahead 3530789 1798901406026471794 1798901406026471794
file $'caf\xe9' $'the content of caf\xe9\x0a'
  attribute $'caf\xe9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'caf\xe9' user.xdg.comment.author nobody
  attribute $'caf\xe9' user.xdg.comment.date $'2027-01-02 15:50:08'
  was $'caf\xe9' 3530795 1798901406026471794 1798901406026471794
file cleared $'the content of cleared\x0a'
  was cleared 3530777 1798901406026471794 1798901406026471794
file dolphin $'the content of dolphin\x0a'
  attribute dolphin user.xdg.comment $'from Dolphin'
  attribute dolphin user.xdg.comment.author nobody
  attribute dolphin user.xdg.comment.date $'2027-01-02 15:50:07'
  was dolphin 3530790 1798901406026471794 1798901406026471794
file empty $''
  attribute empty user.xdg.comment $'first note'
  attribute empty user.xdg.comment.author nobody
  attribute empty user.xdg.comment.date $'2027-01-02 15:50:07'
  was empty 3530802 1798901406026471794 1798901406027668213
file $'it\x27s \xc3\xa9t\xc3\xa9' $'the content of it\x27s \xc3\xa9t\xc3\xa9\x0a'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.author nobody
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.date $'2027-01-02 15:50:08'
  was $'it\x27s \xc3\xa9t\xc3\xa9' 3530796 1798901406026471794 1798901406026471794
file large $'the content of large\x0a'
  was large 3530778 1798901406026471794 1798901406026471794
file linked $'the content of linked\x0a'
  attribute linked user.xdg.comment $'second note'
  attribute linked user.xdg.comment.author nobody
  attribute linked user.xdg.comment.date $'2027-01-02 15:50:09'
  was linked 3530788 1798901406026471794 1798901406026471794
file locked $'the content of locked\x0a'
  attribute locked user.xdg.comment $'first note'
  attribute locked user.xdg.comment.author nobody
  attribute locked user.xdg.comment.date $'2027-01-02 15:50:07'
  chmod a-w locked
  was locked 3530791 1798901406026471794 1798901406026471794
file python $'the content of python\x0a'
  attribute python user.xdg.comment $'a newer row'
  attribute python user.xdg.comment.author python
  attribute python user.xdg.comment.date $'2021-01-01 00:00:00'
  was python 3530797 1798901406026471794 1798901406026471794
file renamed-folder/inside $'the content of folder/inside\x0a'
  attribute renamed-folder/inside user.xdg.comment $'second note'
  attribute renamed-folder/inside user.xdg.comment.author nobody
  attribute renamed-folder/inside user.xdg.comment.date $'2027-01-02 15:50:09'
  was renamed-folder/inside 3530793 1798901406026471794 1798901406026471794
file row-deleted $'the content of row-deleted\x0a'
  attribute row-deleted user.xdg.comment $'second note'
  attribute row-deleted user.xdg.comment.author nobody
  attribute row-deleted user.xdg.comment.date $'2027-01-02 15:50:09'
  was row-deleted 3530792 1798901406026471794 1798901406026471794
ln linked sub/linked-too
file sub/made-way $'the content of reused\x0a'
  attribute sub/made-way user.xdg.comment $'first note'
  attribute sub/made-way user.xdg.comment.author nobody
  attribute sub/made-way user.xdg.comment.date $'2027-01-02 15:50:07'
  was sub/made-way 3530786 1798901406026471794 1798901406026471794
file sub/moved $'the content of moves\x0a'
  attribute sub/moved user.xdg.comment $'second note'
  attribute sub/moved user.xdg.comment.author nobody
  attribute sub/moved user.xdg.comment.date $'2027-01-02 15:50:09'
  was sub/moved 3530783 1798901406026471794 1798901406026471794
file sub/moved-unseen $'the content of moves-unseen\x0a'
  attribute sub/moved-unseen user.xdg.comment $'second note'
  attribute sub/moved-unseen user.xdg.comment.author nobody
  attribute sub/moved-unseen user.xdg.comment.date $'2027-01-02 15:50:09'
  was sub/moved-unseen 3530784 1798901406026471794 1798901406026471794
file $'two\x0alines' $'the content of two\x0alines\x0a'
  attribute $'two\x0alines' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'two\x0alines' user.xdg.comment.author nobody
  attribute $'two\x0alines' user.xdg.comment.date $'2027-01-02 15:50:08'
  was $'two\x0alines' 3530794 1798901406026471794 1798901406026471794
file undo/a $'the content of undo/a\x0a'
  was undo/a 3530799 1798901406026471794 1798901406026471794
file undo/b $'the content of undo/b\x0a'
  attribute undo/b user.xdg.comment $'third note; appended'
  attribute undo/b user.xdg.comment.author nobody
  attribute undo/b user.xdg.comment.date $'2027-01-02 15:50:20'
  was undo/b 3530800 1798901406026471794 1798901406026471794
file undo/c $'the content of undo/c\x0a'
  attribute undo/c user.xdg.comment appended
  attribute undo/c user.xdg.comment.author nobody
  attribute undo/c user.xdg.comment.date $'2027-01-02 15:50:20'
  was undo/c 3530801 1798901406026471794 1798901406026471794
file unnoted $'the content of unnoted\x0a'
  was unnoted 3530798 1798901406026471794 1798901406026471794
ln -s nowhere symlink
  was symlink 3530803 1798901406027668213 1798901406027668213
file saved $'saved the content of saved\x0a'
  attribute saved user.xdg.comment $'second note'
  attribute saved user.xdg.comment.author nobody
  attribute saved user.xdg.comment.date $'2027-01-02 15:50:09'
  was saved 3530871 1798901411088850390 1798901411092424527
file saved-twice $'saved saved the content of saved-twice\x0a'
  attribute saved-twice user.xdg.comment $'second note; after two saves'
  attribute saved-twice user.xdg.comment.author nobody
  attribute saved-twice user.xdg.comment.date $'2027-01-02 15:50:13'
  was saved-twice 3530872 1798901412108850342 1798901412112188681
file reused $'the content of reused\x0a'
  attribute reused user.xdg.comment $'a newcomer'
  attribute reused user.xdg.comment.author nobody
  attribute reused user.xdg.comment.date $'2027-01-02 15:50:14'
  was reused 3530873 1798901413120850295 1798901413120850295
file saved-unseen $'saved the content of saved-unseen\x0a'
  was saved-unseen 3530880 1798901421209881413 1798901421212688822
