\ Blocks in the file blocks.fb on the card. In a build, they are on the RAM disk.

require fat

private
: block-file-name ( -- c-addr u )  s" blocks.fb" ;
: at-block ( addr u fileid -- addr u2 fileid )  >r  /block um* r@ reposition-file drop  /block r> ;
: close-block-file ( ior fileid -- )  close-file swap throw throw ;
: read-card-block ( addr u -- )
  building? if  read-ram-block exit  then
  block-file-name r/o open-file dup -38 = if  2drop 2drop exit  then throw
  dup >r at-block read-file nip r> close-block-file ;
: write-card-block ( addr u -- )
  building? if  write-ram-block exit  then
  block-file-name w/o open-file dup -38 = if  2drop block-file-name w/o create-file  then throw
  dup >r at-block write-file r> close-block-file ;
' read-card-block is block-read
' write-card-block is block-write
