\ The names that an Atari's DOS would cut short or misread, with abcdefgh.txt on the disk.

t{ s" abcdefghi.txt" delete-file -> -272 }t
t{ s" abcdefgh.txt1" delete-file -> -272 }t
t{ s" *.*" delete-file -> -272 }t
t{ s" 1st" delete-file -> -272 }t
t{ s" a_b" delete-file -> -272 }t
t{ s" d2:a" delete-file -> -272 }t
t{ s" D1" use-drive  s" ABCdefgh.txt" delete-file -> 0 }t
