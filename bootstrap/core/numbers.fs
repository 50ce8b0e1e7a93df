\ Printing numbers. <#, HOLD, # and #S are in the kernel.

optimize-if-roomy

\ Read and print numbers in base ten.
: decimal ( -- )  10 base ! ;
\ Read and print numbers in base sixteen.
: hex ( -- )  16 base ! ;

\ Put a minus sign in front of the pictured number if n is negative.
: sign ( n -- )  0< if [char] - hold then ;
\ End the pictured number and give its text.
: #> ( xd -- c-addr u )  2drop  kernel.hold_buffer kernel.HOLD_SIZE  kernel.hold_index c@ /string ;

private
: (ud.) ( ud -- c-addr u )  <# #s #> ;
: (d.) ( d -- c-addr u )  tuck dabs <# #s rot sign #> ;
: type-word ( c-addr u -- )  type space ;

public
\ Print a number and a space.
: . ( n -- )  s>d (d.) type-word ;
\ Print an unsigned number and a space.
: u. ( u -- )  0 (ud.) type-word ;
