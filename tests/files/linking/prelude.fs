\ What every program may use. A stripped image keeps only the part that it reaches.

: text, ( c-addr u -- )  bounds ?do  i c@ c,  loop ;
: next-noise ( x1 -- x2 )  25173 * 13849 + ;
: noise, ( seed u -- )  0 ?do  next-noise dup 8 rshift c,  loop drop ;
: scatter ( addr seed u -- )  rot swap bounds ?do  next-noise dup 8 rshift i c!  loop drop ;
: .digest ( addr u -- )  0 -rot bounds ?do  31 * i c@ +  loop u. ;
: .list ( addr -- )  begin ?dup while  dup cell+ @ u.  @  repeat ;
: pad-page ( -- )  begin here 255 and while  0 c,  repeat ;

variable scratch
: low-by-memory ( x -- char )  scratch !  scratch c@ ;
: high-by-memory ( x -- char )  scratch !  scratch 1+ c@ ;
: by-bits ( x -- x )  0 16 0 do  2*  over 0< if 1+ then  swap 2* swap  loop nip ;
: by-decimal ( x -- x )  0 <# #s #> evaluate ;
: by-hex ( x -- x )  hex 0 <# #s [char] $ hold #> decimal evaluate ;
: digits, ( x -- )  0 <# # # # # # #> text, ;
: digits@ ( addr -- x )  0 0 rot 5 >number 2drop drop ;

: keeper ( x "name" -- )  create ,  does> ( -- x ) @ ;
: array ( "name" -- )  create  does> ( u -- addr ) + ;
: mixer ( x "name" -- )  create ,  does> ( x1 -- x2 ) @ xor ;

\ Run the word whose token is one more than x.
code leap ( i*x x -- j*x )  msb lda,x pha,  lsb lda,x pha,  inx, ;code
