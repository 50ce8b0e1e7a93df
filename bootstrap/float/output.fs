\ Printing floats. The digits come from the long number of kernel/float/long.s, so each is exact.

private
\ The digits of the whole part, from the last to the first.
39 buffer: whole-digits inlined
2 buffer: #whole inlined
: split-whole ( -- )
  0 begin  whole-part (any-bits) while  0 whole-part (tenth) over whole-digits + c! 1+  repeat  #whole ! ;
: next-digit ( -- u )  #whole @ if  -1 #whole +!  whole-digits #whole @ + c@  else  0 fraction (tenfold)  then ;
: more-digits? ( -- x )  whole-digits #whole @ (any-bits)  fraction (any-bits) or ;
\ The first digit that is not zero, and the exponent.
: first-significant ( -- n u )
  split-whole #whole @  more-digits? 0= if  1+ 0 exit  then  begin  next-digit ?dup 0= while  1-  repeat ;
\ Add one to the last digit, and tell whether that carries out of the first.
: increment ( c-addr u -- flag )
  begin  dup while
    1- 2dup + dup c@ [char] 9 < if  dup c@ 1+ swap c! 2drop false exit  then  [char] 0 swap c!
  repeat  nip 0= ;

public
\ Put the first u digits of a number at c-addr, rounded. The point stands n digits after the start, flag1 tells if it is
\ negative, and flag2 if it is finite. If not, the text is "inf" or "nan", with blanks.
: represent ( c-addr u -- n flag1 flag2 ) ( F: r -- )
  unsigned >r  fdup finite? 0= if
    2dup bl fill  fdup f= if  s" inf"  else  s" nan"  then  rot min rot swap cmove  0 r> false exit
  then
  (f>long) first-significant  0 swap
  \ The digit before the next, and the next.
  4 pick 4 pick bounds ?do  nip dup [char] 0 + i c!  next-digit  loop
  swap 1 and more-digits? or 0<> - 5 > if
    third third increment if  over if  [char] 1 3 pick c!  then  1+  then
  then  nip-two r> true ;

private
32 constant most-digits inlined
most-digits buffer: printed inlined
variable significant  7 significant !

public
\ How many significant digits F., FS. and FE. print. It starts as 7.
: precision ( -- u )  significant @ ;
\ Set that, from 1 to 32. With 9, what is printed reads back as the same number.
: set-precision ( u -- )  most-digits min 1 max significant ! ;

private
\ Print the sign, and give the exponent. A number that is not finite is printed whole.
: start-printing ( -- n true | false ) ( F: r -- )
  fdup finite? if precision else 3 then  printed swap represent
  swap if  [char] - emit  then  dup 0= if  nip printed 3 type-word  then ;
\ The digits at the places from n2 up to n1, with zeros outside those that are known.
: .digits ( n1 n2 -- )  tuck max swap ?do  i precision u< if  printed i + c@  else  [char] 0  then  emit  loop ;
: .point ( n1 n2 -- )  dup 1 min 1- over swap .digits  [char] . emit  .digits ;
: .exponent ( n1 n2 -- )  precision over .point -  [char] E emit  base @ swap decimal . base ! ;
: #nonzero ( -- u )  precision begin  dup while  dup printed + 1- c@ [char] 0 = while  1-  repeat then ;

public
\ Print a number without an exponent, as in 1250. or 0.0125, and a space.
: f. ( -- ) ( F: r -- )  start-printing if  #nonzero swap .point space  then ;
\ Print a number with one digit before the point, as in 1.250000E3, and a space.
: fs. ( -- ) ( F: r -- )  start-printing if  1 .exponent  then ;
\ Print a number with an exponent that is a multiple of three, as in 12.50000E-3, and a space.
: fe. ( -- ) ( F: r -- )  start-printing if  dup 1- 3 mod 1+ .exponent  then ;
\ Print the depth of the float stack and its numbers, the top one last.
: f.s ( -- )
  [char] < emit fdepth 0 .r ." > "
  kernel.float_stack fdepth floats bounds ?do
    \ The top number makes room, in case the stack is full.
    i 2@ swap (f>bits) 2swap (bits>f) fs. (bits>f)
  4 +loop ;
