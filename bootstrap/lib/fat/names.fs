\ The two names that a file may have: eleven capitals, and a long one in UTF-16 that the entries before it hold.

private
\ The name that is wanted, as an entry would have it, with the bits that show it in small letters.
create short-form  11 allot
variable small-bits
\ A name as text, after room for the size that LS puts before it.
create listing-line  90 allot
listing-line 11 + constant name-text inlined
variable name-length

\ Each part of a long name has 13 characters. A name of more parts than these could not be typed.
5 constant most-parts inlined
create long-name  most-parts 26 * 2 + allot
\ The parts still to come, or -1 if the name cannot be used, and the checksum that they carry.
variable parts-left
variable parts-sum

optimize-speed
: capital ( char1 -- char2 )  dup [char] a - 26 u< if bl - then ;
: same-letters? ( c-addr1 u1 c-addr2 u2 -- flag )
  rot over <> if  drop 2drop 0 exit  then
  bounds ?do  count capital i c@ capital <> if  drop 0 unloop exit  then  loop  drop true ;
: +letter ( char -- )  name-length @ dup 1+ name-length !  name-text + c! ;
optimize-size

: +last-bits ( x -- )  $3f and $80 or +letter ;
: +wide-letter ( x -- )
  dup $800 u< if  dup 6 rshift $c0  else  dup 12 rshift $e0 or +letter  dup 6 rshift $3f and $80  then
  or +letter +last-bits ;
: the-name ( -- c-addr u )  name-text name-length @ ;

\ As UTF-8. It is empty if it is too long, or needs more than 16 bits for a character.
: long-text ( -- c-addr u )
  0 name-length !  long-name begin  dup @ ?dup while
    dup $80 u< if  +letter  else  dup +wide-letter  $f800 and $d800 = if  99 name-length !  then then
    name-length @ /file-name > if  drop name-text 0 exit  then  cell+
  repeat drop the-name ;
: +short-part ( c-addr u x -- )
  -rot bounds do  i c@ dup bl = if  drop  else  2dup [char] A - 26 u< and if bl + then +letter  then  loop drop ;
: short-text ( entry -- c-addr u )
  0 name-length !  dup 8 over 12 + c@ 8 and +short-part
  dup 8 + c@ bl <> if  [char] . +letter  then  dup 8 + 3 rot 12 + c@ 16 and +short-part  the-name ;

: take-part ( entry -- )
  dup c@ $40 and if  dup c@ $1f and dup parts-left !  most-parts min 26 * long-name + 0 swap !  dup 13 + c@ parts-sum !  then
  dup c@ $1f and parts-left @ =  over 13 + c@ parts-sum @ = and  parts-left @ 0> and 0= if  drop true parts-left ! exit  then
  true parts-left +!  parts-left @ most-parts < if
    parts-left @ 26 * long-name +  over 1+ over 10 cmove  over 14 + over 10 + 12 cmove  over 28 + swap 22 + 4 cmove
  then drop ;
\ A system that knows no long names may have left them before another entry.
: owns-parts? ( entry -- flag )
  0 swap 11 bounds do  dup 7 lshift swap 2/ or i c@ + $ff and  loop  parts-sum @ =  parts-left @ 0= and ;

: allowed? ( char -- flag )  dup 33 127 within  s\" \"*+,./:;<=>?[\\]|" bounds do  over i c@ <> and  loop nip ;
\ Put the letters of the first string in a field of the short form. x is the bit that makes it small.
: fill-field ( c-addr1 u1 c-addr2 u2 x -- flag )
  >r  third u< if  r> 2drop 2drop 0 exit  then  r> 2swap bounds ?do
    i c@ allowed? 0= if  2drop 0 unloop exit  then
    i c@ [char] A - 26 u< if  drop 0  then  swap i c@ capital over c! 1+ swap
  loop  small-bits +!  drop true ;
\ The rest of the string after the first char in it, and what comes before that.
: split-at ( c-addr1 u1 char -- c-addr2 u2 c-addr1 u3 )
  >r 2dup begin  dup while  over c@ r@ <> while  1 /string  repeat then  r> drop
  dup >r  dup if 1 /string then  2swap r> - ;
\ The flag is false for a name that only a long one can be.
: shorten ( c-addr u -- flag )
  short-form 11 bl fill  0 small-bits !
  2dup s" .." same-letters? if  short-form swap cmove  0 exit  then
  [char] . split-at  dup 0<> >r  short-form 8 8 fill-field >r  short-form 8 + 3 16 fill-field r> and r> and
  dup 0= if  0 short-form c!  then ;
