\ The seven pieces, each in its four turns.
\
\ Only the table at the end reaches the ROM. The words that draw and turn the pieces run while Kiln
\ builds the game, and nothing uses them afterwards, so the linker leaves them out.

require core-ext  require locals

7 constant #shapes

\ A picture is one cell, with a bit for each of 4 by 4 dots. The top left dot is the highest bit.
: dot ( x y -- picture )  4 * +  $8000 swap rshift ;

: read-row {: y text length -- picture :}
  0  length 0 ?do
    text i + c@ [char] # = if  i y dot or  then
  loop ;

\ Read the rest of the line as a square picture, with a space after each row.
: read-picture ( "rows" -- picture size )
  0 0 {: picture size :}
  begin  parse-name dup while
    size -rot read-row  picture or to picture
    size 1+ to size
  repeat 2drop
  picture size ;

\ Turn a picture a quarter to the right, within its own square.
: turned {: picture size -- picture2 :}
  0  size 0 do  size 0 do
    picture i j dot and if  size 1- j -  i dot or  then
  loop loop ;

: rows, ( picture -- )  4 0 do  dup 12 i 4 * - rshift 15 and c,  loop drop ;
: shape ( "rows" -- )  read-picture  4 0 do  over rows,  tuck turned swap  loop 2drop ;

>rom create pictures
  shape .... #### .... ....
  shape ## ##
  shape .#. ### ...
  shape .## ##. ...
  shape ##. .## ...
  shape #.. ### ...
  shape ..# ### ...
>ram

\ A piece is a number: four times its shape, plus how often it has been turned.
: shape>piece ( shape -- piece )  4 * ;
: turn-right ( piece1 -- piece2 )  dup 3 invert and  swap 1+ 3 and or ;

\ One of the four rows of a piece, as four bits.
: piece-row ( piece u -- bits )  swap 4 * + pictures + c@ ;
