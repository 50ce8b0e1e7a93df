\ Two sectors of the card in RAM: one of the table of clusters, and one of anything else. A buffer is whether
\ it has been changed, the number of its sector, and the bytes.

private
create data-buffer  /sector 6 + allot
create table-buffer  /sector 6 + allot
data-buffer 6 + constant data-bytes inlined
\ How far the table's second copy lies after the first, or 0 if there is none.
create second-table  4 allot

optimize-speed
: d-less ( d1 d2 -- d3 )  dnegate d+ ;
: d-same? ( d1 d2 -- flag )  rot xor -rot xor or 0= ;
: d-below? ( ud1 ud2 -- flag )  rot 2dup = if  2drop u<  else  u> nip-two  then ;

optimize-size
\ On a card, the low cell of a double comes first.
: card-d@ ( addr -- ud )  2@ swap ;
: card-d! ( ud addr -- )  >r swap r> 2! ;
: d+@ ( d1 a-addr -- d2 )  2@ d+ ;

: bytes-and-sector ( buffer -- addr ud )  dup 6 + swap cell+ 2@ ;
: put-back ( buffer -- )
  dup @ if
    dup bytes-and-sector sd-write
    dup table-buffer =  second-table 2@ or and if  dup bytes-and-sector second-table d+@ sd-write  then
  then  0 swap ! ; never-native
: drop-buffer ( buffer -- )  0 over !  true swap cell+ ! ;
optimize-speed
\ The flag is true if it has the bytes of that sector already.
: claim-buffer ( ud buffer -- flag )
  >r  2dup r@ cell+ 2@ d-same? if  2drop r> drop true exit  then  r@ put-back  r> cell+ 2!  0 ; never-native
: fetch-sector ( ud buffer -- addr )  dup >r claim-buffer 0= if  r@ bytes-and-sector sd-read  then  r> 6 + ; never-native
optimize-size
: data-sector ( ud -- addr )  data-buffer fetch-sector ;
: data-changed ( -- )  true data-buffer ! ;
: put-data-back ( -- )  data-buffer put-back ;
: put-table-back ( -- )  table-buffer put-back ;
\ For a sector whose old bytes do not matter.
: blank-sector ( ud -- addr )  data-buffer claim-buffer drop  data-changed  data-bytes dup /sector 0 fill ;
