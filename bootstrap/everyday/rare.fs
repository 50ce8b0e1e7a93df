\ The everyday words that the prompt has only if the module is asked for by name.

spare

\ Step back over a cell.
: cell- ( a-addr1 -- a-addr2 )  2 - ;
\ Drop three cells.
: 3drop ( x1 x2 x3 -- )  2drop drop ;
\ Copy the top three cells.
: 3dup ( x1 x2 x3 -- x1 x2 x3 x1 x2 x3 )  third third third ;
\ Drop the second pair.
: 2nip ( x1 x2 x3 x4 -- x3 x4 )  2swap 2drop ;
\ Add n2 to the cell under x.
: under+ ( n1 x n2 -- n3 x )  rot + swap ;
\ The sign of a number: -1, 0 or 1.
: sgn ( n1 -- n2 )  dup 0< swap 0> - ;
\ The smaller of two unsigned numbers.
: umin ( u1 u2 -- u3 )  2dup u> if swap then drop ;
\ The larger of two unsigned numbers.
: umax ( u1 u2 -- u3 )  2dup u< if swap then drop ;
\ Make a small ASCII letter a capital.
: toupper ( char1 -- char2 )  dup [char] a - 26 u< 32 and - ;
\ Drop the top two cells of the return stack.
: 2rdrop ( -- ) ( R: x1 x2 -- )  postpone 2r> postpone 2drop ; compiler
\ Return from the definition unless x is zero.
: ?exit ( -- ) ( x -- )  postpone if postpone exit postpone then ; compiler
\ The size of a cell in bytes, negated.
-2 constant -cell ( -- n )
\ The same as 0=. Forth-83 had it for INVERT, but most programs mean this.
: not ( x -- flag )  0= ;
\ Is n1 at least n2 and at most n3?
: between ( n1 n2 n3 -- flag )  1+ within ;
\ Append a pair to data space, as 2! stores it.
: 2, ( x1 x2 -- )  , , ;
\ Append u bytes to data space.
: mem, ( addr u -- )  here over allot swap move ;
\ The same as STRING,.
: s, ( c-addr u -- )  string, ;
\ Define a constant, and give the next number.
: enum ( n1 "name" -- n2 )  dup constant 1+ ;
\ Define a word that runs xt.
: alias ( xt "name" -- )  >r : r> compile, postpone ; ;
\ The same as RECURSE.
: myself ( -- )  postpone recurse ; compiler
\ Skip the rest of the line, as at the start of a script.
: #! ( "ccc<eol>" -- )  postpone \ ; immediate

\ The character that rings the bell.
7 constant #bell ( -- char )
\ The character for a tab.
9 constant #tab ( -- char )
\ The character for a line feed.
10 constant #lf ( -- char )
\ The character for a carriage return.
13 constant #cr ( -- char )

\ Drop the spaces that a string begins with.
: -leading ( c-addr1 u1 -- c-addr2 u2 )  bl skip ;
\ Does the first string begin with the second?
: string-prefix? ( c-addr1 u1 c-addr2 u2 -- flag )
  rot over u< if  3drop false exit  then
  bounds ?do  count i c@ <> if  drop false unloop exit  then  loop  drop true ;
\ The text of a number.
: (.) ( n -- c-addr u )  s>d (d.) ;
\ Run xt in the base u.
: base-execute ( i*x xt u -- j*x )  base @ >r  base ! execute  r> base ! ;
\ Print a number in decimal.
: dec. ( n -- )  base @ swap decimal . base ! ;
\ Print a number in hexadecimal, after a dollar sign.
: hex. ( u -- )  [char] $ emit  base @ swap hex u. base ! ;
