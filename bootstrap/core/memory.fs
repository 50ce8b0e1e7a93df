\ Data space. Nothing needs aligning on a 6502.

optimize-if-roomy

\ Align HERE, which it always is.
: align ( -- ) ;
\ Align an address, which it always is.
: aligned ( addr -- a-addr ) ;
\ Copy u bytes to addr2. The areas may overlap.
: move ( addr1 addr2 u -- )  >r 2dup u< if  r> cmove>  else  r> cmove  then ;
