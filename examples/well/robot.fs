\ A player for the demonstration. It tries every place for each piece, and takes the one that leaves the tidiest well.

require rules.fs

\ The table of how many bits each byte has set is worked out by the build.
: count-slowly ( x -- u )  0 swap  begin ?dup while  dup 1- and  swap 1+ swap  repeat ;
: counts, ( -- )  256 0 do  i count-slowly c,  loop ;
>rom create bit-counts  counts,  >ram

: #bits ( x -- u )  dup 255 and bit-counts + c@  swap 8 rshift bit-counts + c@ + ;

\ The well as it would be with the piece in it.
create trial  height 4 + cells allot
: trial-row ( u -- a-addr )  cells trial + ;

: imagine {: it x y -- :}
  0 row trial height 4 + cells move
  4 0 do  it x i placed-row  y i + trial-row +!  loop ;

\ Each edge between a full and an empty cell counts against the well, and so does each hole.
\ A full row counts for it.
: untidiness ( -- n )
  walls walls 0 {: above covered sum | bits -- :}
  height 1+ 0 do
    i trial-row @ to bits
    bits solid = i height < and if  -6  else
      bits dup 2/ xor #bits 2*
      bits above xor #bits 4 * +
      covered bits invert and #bits 5 * +
      bits to above  covered bits or to covered
    then
    sum + to sum
  loop sum ;

\ A low place is better than a high one.
: cost ( piece x -- n )
  2dup 0 landing  dup >r imagine
  untidiness r> 3 * - ;

: best-place ( -- piece x )
  piece @ column @ 32767 {: best-piece best-x least :}
  piece @ 4 0 do
    width -2 do
      dup i 0 fits? if
        dup i cost  dup least < if  to least  dup to best-piece  i to best-x  else drop then
      then
    loop
    turn-right
  loop drop
  best-piece best-x ;

\ Make one move towards a place. The flag is true if there is no more to do than to drop the piece.
: steer {: it x -- flag :}
  piece @ it <> if  piece @ rotate piece @ = exit  then
  x column @ <> if  x column @ > if 1 else -1 then slide 0= exit  then
  true ;
