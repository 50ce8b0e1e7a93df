\ Reading floats. The digits are gathered exactly in the long number of kernel/float/long.s, so there is one rounding.

private
: whole-part ( -- c-addr u )  kernel.long_number kernel.LONG_WHOLE ;
: fraction ( -- c-addr u )  [ kernel.long_number kernel.LONG_WHOLE + ] literal kernel.LONG_FRACTION ;

\ Pass over the first character if it is char, in either case.
: past? ( c-addr1 u1 char -- c-addr2 u2 flag )  >r  dup if  over c@ dup [char] @ > bl and or r@ =  else  false  then  r> drop
  dup >r negate /string r> ;
: past-sign ( c-addr1 u1 -- c-addr2 u2 negative? )  [char] + past? if  false  else  [char] - past?  then ;
: past-digits ( c-addr1 u1 -- c-addr2 u2 n )
  dup >r  begin  dup while  over c@ [char] 0 - 10 u< while  1 /string  repeat then  r> over - ;

\ The text has this many digits before its point, and in all.
2 buffer: first-digit inlined
2 buffer: #leading inlined
2 buffer: #digits inlined
: digit-at ( n -- u )
  dup #digits @ u< if  dup #leading @ < 1+ +  first-digit @ + c@ [char] 0 - exit  then  drop 0 ;

\ n digits stand before the point, once the exponent has moved it.
: gather-fraction ( n -- )
  #digits @ begin  2dup < while
    1- dup digit-at fraction (tenth) if  fraction + 1- dup c@ 1 or swap c!  then
  repeat 2drop ;
: gather-whole ( n -- )
  0 max 0 ?do  i digit-at whole-part (tenfold) drop  kernel.long_number c@ if leave then  loop ;

\ The digits of an exponent. One that is very large is only so large that the result is the same.
: exponent ( c-addr u -- n )  0 -rot bounds ?do  3000 min 10 * i c@ [char] 0 - +  loop ;

public
\ Read a number, such as 1.5, -2E3, 1D-4 or 5+2. A text of blanks is zero.
: >float ( c-addr u -- true | false ) ( F: -- r | )
  2dup begin bl past? 0= until nip 0= if  2drop 0e true exit  then
  past-sign >r  over first-digit !  past-digits dup #leading ! >r
  [char] . past? drop past-digits r> + #digits !
  [char] e past? 0= if  [char] d past? drop  then  past-sign >r
  over swap dup >r  over swap past-digits drop nip  #digits @ 0= or
  if  2drop 2r> r> drop 2drop false exit  then
  drop r> exponent r> ?negate #leading @ +  -50 max  #digits @ 40 + min
  (long-clear) dup gather-fraction gather-whole (long>f)  r> ?fnegate true ;

private
\ A literal needs an E, and a decimal base.
: has-e? ( c-addr u -- flag )  false -rot bounds ?do  i c@ bl or [char] e = or  loop ;
: float-literal? ( c-addr u -- flag ) ( F: -- r | )  2dup has-e? base @ 10 = and if  >float exit  then  2drop false ;
: try-float ( -- i*x )
  kernel.token @ kernel.token_length @ float-literal? 0= if  [ kernel.unknown_vector @ ] literal execute exit  then
  state @ if  postpone fliteral  then ;
' try-float kernel.unknown_vector !
