\ The Double-Number word set. D+ and DNEGATE are in the kernel, and DABS in Core.

require core-ext
require common/does

optimize-if-roomy

\ Subtract d2 from d1.
: d- ( d1 d2 -- d3 )  dnegate d+ ;
\ Add a single number to a double number.
: m+ ( d1 n -- d2 )  s>d d+ ;
\ Narrow a double number to a single one.
: d>s ( d -- n )  drop ;
\ Shift left by one bit.
: d2* ( xd1 -- xd2 )  2dup d+ ;
\ Shift right by one bit, keeping the sign.
: d2/ ( xd1 -- xd2 )  swap 1 rshift over 15 lshift or  swap 2/ ;

\ Is it zero?
: d0= ( xd -- flag )  or 0= ;
\ Is it negative?
: d0< ( d -- flag )  nip 0< ;
\ Are they equal?
: d= ( xd1 xd2 -- flag )  d- d0= ;
\ Is ud1 less than ud2, unsigned?
: du< ( ud1 ud2 -- flag )  rot 2dup = if  2drop u< exit  then  u> nip-two ;
\ Is d1 less than d2?
: d< ( d1 d2 -- flag )  third over xor 0< >r  du< r> xor ;

optimize-size private
: pick-pair ( xd1 xd2 flag -- xd3 )  if 2swap then 2drop ; inlined
: second-greater? ( d1 d2 -- d1 d2 flag )  2over 2over d< ;

public
\ The greater of two double numbers.
: dmax ( d1 d2 -- d3 )  second-greater? pick-pair ;
\ The lesser of two double numbers.
: dmin ( d1 d2 -- d3 )  second-greater? 0= pick-pair ;

\ Move the third pair to the top.
: 2rot ( xd1 xd2 xd3 -- xd2 xd3 xd1 )  2>r 2swap 2r> 2swap ;

\ Multiply d1 by n1 to three cells, then divide by n2, rounding down.
: m*/ ( d1 n1 n2 -- d2 )
  2dup xor 3 pick xor >r  abs >r  abs >r dabs
  r> tuck 2>r um*  0 2r> um* d+
  r@ um/mod -rot  r> um/mod rot
  r@ ?dnegate  rot 0<> r> 0< and m+ ;

optimize-if-roomy

\ Print a double number and a space.
: d. ( d -- )  (d.) type-word ;
\ Print a double number at the right of a field n wide.
: d.r ( d n -- )  >r (d.) r> type-right ;
\ Print an unsigned double number and a space.
: ud. ( ud -- )  (ud.) type-word ;
\ Print an unsigned double number at the right of a field n wide.
: ud.r ( ud n -- )  >r (ud.) r> type-right ;

optimize-size

\ Compile code that pushes x1 and x2.
: 2literal ( x1 x2 -- )  swap postpone literal postpone literal ; compiler
\ Define a word that gives x1 and x2.
: 2constant ( x1 x2 "name" -- )  : postpone 2literal postpone ; ;

private
: create-pair ( x1 x2 "name" -- )  (hold-break) 4 create-in-ram , , (data) (allow-break) ;

public
\ Define a word that gives the address of two cells of RAM, which start as zero.
: 2variable ( "name" -- )  0 0 create-pair ;
\ Define a word that gives x1 and x2, until TO changes them.
: 2value ( x1 x2 "name" -- )  create-pair does> [ kernel.code_start @ ] 2@ ;

private
\ Where a double value jumps to has been left on the stack.
: to-2value ( i*x nt -- )
  dup name>xt does-target literal <> if  [ kernel.to_vector @ ] literal execute exit  then
  3 need-now  name>xt >body ['] 2! run-or-compile ;
' to-2value kernel.to_vector !
