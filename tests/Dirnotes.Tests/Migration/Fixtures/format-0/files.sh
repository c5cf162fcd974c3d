mkdir -p .
  was . 974955 1798901932610429183 1798901946759822410
mkdir -p renamed-folder
  attribute renamed-folder user.xdg.comment $'first note'
  attribute renamed-folder user.xdg.comment.author nobody
  attribute renamed-folder user.xdg.comment.date $'2027-01-02 15:58:53'
  was renamed-folder 974957 1798901932610429183 1798901932611041006
mkdir -p sub
  was sub 974956 1798901932610429183 1798901946757231119
mkdir -p undo
  was undo 974958 1798901932610429183 1798901932611041006
file plain $'the content of plain\x0a'
  attribute plain user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute plain user.xdg.comment.author nobody
  attribute plain user.xdg.comment.date $'2027-01-02 15:58:54'
  was plain 974960 1798901932610429183 1798901932611041006
file ahead $'the content of ahead\x0a'
  attribute ahead user.xdg.comment $'only in the attributes'
  attribute ahead user.xdg.comment.author nobody
  attribute ahead user.xdg.comment.date $'2027-01-02 15:59:01'
  was ahead 974971 1798901932611041006 1798901932611041006
file $'caf\xe9' $'the content of caf\xe9\x0a'
  attribute $'caf\xe9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'caf\xe9' user.xdg.comment.author nobody
  attribute $'caf\xe9' user.xdg.comment.date $'2027-01-02 15:58:54'
  was $'caf\xe9' 974977 1798901932611041006 1798901932611041006
file cleared $'the content of cleared\x0a'
  was cleared 974961 1798901932611041006 1798901932611041006
file dolphin $'the content of dolphin\x0a'
  attribute dolphin user.xdg.comment $'from Dolphin'
  attribute dolphin user.xdg.comment.author nobody
  attribute dolphin user.xdg.comment.date $'2027-01-02 15:58:53'
  was dolphin 974972 1798901932611041006 1798901932611041006
file empty $''
  attribute empty user.xdg.comment $'first note'
  attribute empty user.xdg.comment.author nobody
  attribute empty user.xdg.comment.date $'2027-01-02 15:58:53'
  was empty 974984 1798901932611041006 1798901932612247827
file $'it\x27s \xc3\xa9t\xc3\xa9' $'the content of it\x27s \xc3\xa9t\xc3\xa9\x0a'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.author nobody
  attribute $'it\x27s \xc3\xa9t\xc3\xa9' user.xdg.comment.date $'2027-01-02 15:58:54'
  was $'it\x27s \xc3\xa9t\xc3\xa9' 974978 1798901932611041006 1798901932611041006
file large $'the content of large\x0a'
  was large 974962 1798901932611041006 1798901932611041006
file linked $'the content of linked\x0a'
  attribute linked user.xdg.comment $'second note'
  attribute linked user.xdg.comment.author nobody
  attribute linked user.xdg.comment.date $'2027-01-02 15:58:55'
  was linked 974970 1798901932611041006 1798901932611041006
file locked $'the content of locked\x0a'
  attribute locked user.xdg.comment $'first note'
  attribute locked user.xdg.comment.author nobody
  attribute locked user.xdg.comment.date $'2027-01-02 15:58:53'
  was locked 974973 1798901932611041006 1798901932611041006
file python $'the content of python\x0a'
  attribute python user.xdg.comment $'a newer row'
  attribute python user.xdg.comment.author python
  attribute python user.xdg.comment.date $'2021-01-01 00:00:00'
  was python 974979 1798901932611041006 1798901932611041006
file renamed-folder/inside $'the content of folder/inside\x0a'
  attribute renamed-folder/inside user.xdg.comment $'second note'
  attribute renamed-folder/inside user.xdg.comment.author nobody
  attribute renamed-folder/inside user.xdg.comment.date $'2027-01-02 15:58:55'
  was renamed-folder/inside 974975 1798901932611041006 1798901932611041006
file row-deleted $'the content of row-deleted\x0a'
  attribute row-deleted user.xdg.comment $'second note'
  attribute row-deleted user.xdg.comment.author nobody
  attribute row-deleted user.xdg.comment.date $'2027-01-02 15:58:55'
  was row-deleted 974974 1798901932611041006 1798901932611041006
ln linked sub/linked-too
file sub/made-way $'the content of reused\x0a'
  attribute sub/made-way user.xdg.comment $'first note'
  attribute sub/made-way user.xdg.comment.author nobody
  attribute sub/made-way user.xdg.comment.date $'2027-01-02 15:58:53'
  was sub/made-way 974968 1798901932611041006 1798901932611041006
file sub/moved $'the content of moves\x0a'
  attribute sub/moved user.xdg.comment $'second note'
  attribute sub/moved user.xdg.comment.author nobody
  attribute sub/moved user.xdg.comment.date $'2027-01-02 15:58:55'
  was sub/moved 974966 1798901932611041006 1798901932611041006
file sub/moved-unseen $'the content of moves-unseen\x0a'
  attribute sub/moved-unseen user.xdg.comment $'second note'
  attribute sub/moved-unseen user.xdg.comment.author nobody
  attribute sub/moved-unseen user.xdg.comment.date $'2027-01-02 15:58:55'
  was sub/moved-unseen 974967 1798901932611041006 1798901932611041006
file $'two\x0alines' $'the content of two\x0alines\x0a'
  attribute $'two\x0alines' user.xdg.comment $'first note; second\x0a"line", with a \xe2\x9c\x93'
  attribute $'two\x0alines' user.xdg.comment.author nobody
  attribute $'two\x0alines' user.xdg.comment.date $'2027-01-02 15:58:54'
  was $'two\x0alines' 974976 1798901932611041006 1798901932611041006
file undo/a $'the content of undo/a\x0a'
  was undo/a 974981 1798901932611041006 1798901932611041006
file undo/b $'the content of undo/b\x0a'
  attribute undo/b user.xdg.comment $'third note; appended'
  attribute undo/b user.xdg.comment.author nobody
  attribute undo/b user.xdg.comment.date $'2027-01-02 15:59:05'
  was undo/b 974982 1798901932611041006 1798901932611041006
file undo/c $'the content of undo/c\x0a'
  attribute undo/c user.xdg.comment appended
  attribute undo/c user.xdg.comment.author nobody
  attribute undo/c user.xdg.comment.date $'2027-01-02 15:59:05'
  was undo/c 974983 1798901932611041006 1798901932611041006
file unnoted $'the content of unnoted\x0a'
  was unnoted 974980 1798901932611041006 1798901932611041006
ln -s nowhere symlink
  was symlink 974985 1798901932612247827 1798901932612247827
file saved $'saved the content of saved\x0a'
  attribute saved user.xdg.comment $'second note'
  attribute saved user.xdg.comment.author nobody
  attribute saved user.xdg.comment.date $'2027-01-02 15:58:55'
  was saved 974997 1798901937664825729 1798901937668250173
file saved-twice $'saved saved the content of saved-twice\x0a'
  attribute saved-twice user.xdg.comment $'second note; after two saves'
  attribute saved-twice user.xdg.comment.author nobody
  attribute saved-twice user.xdg.comment.date $'2027-01-02 15:58:59'
  was saved-twice 975001 1798901938680825681 1798901938684324842
file reused $'the content of reused\x0a'
  attribute reused user.xdg.comment $'a newcomer'
  attribute reused user.xdg.comment.author nobody
  attribute reused user.xdg.comment.date $'2027-01-02 15:59:00'
  was reused 975299 1798901939692825634 1798901939692825634
file saved-unseen $'saved the content of saved-unseen\x0a'
  was saved-unseen 975308 1798901946754228789 1798901946757231119
