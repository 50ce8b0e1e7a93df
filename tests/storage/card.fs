\ What files on a card can do besides those of other drivers. card.rs runs this on an empty one.

t{ s" games" create-folder  s" games" create-folder  s" no/where" create-folder -> 0 -271 -38 }t
t{ s" 6 7 *" s" games/Answer.fs" save-file  s" /GAMES/./answer.FS" included -> 0 42 }t
t{ s" games/../games/answer.fs" file-status nip  s" games" r/o open-file nip -> 0 -38 }t
t{ s" games/answer.fs" s" top.fs" rename-file  s" top.fs" included -> 0 42 }t
t{ s" ninechars.fs" w/o create-file nip  s" a.long" w/o create-file nip  s" a b" w/o create-file nip -> -272 -272 -272 }t
t{ s" x" s" games" save-file  s" kiln.new" file-status nip -> -271 -38 }t
t{ s" 1" s" kiln.new" save-file  s" kiln.new" included  s" kiln.new" delete-file -> 0 1 0 }t
t{ s" 5 5 +" 3 block swap move  update flush  3 load  9 block c@ -> 10 32 }t
dir games
.tests
