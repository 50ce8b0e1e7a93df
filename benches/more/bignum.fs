\ Counted big numbers in bytes of two decimal digits: a factorial, a Fibonacci number and their product.
: big ( "name" -- )  create 160 allot ;
big factorial  big older  big newer  big product

: limbs ( big -- addr u )  count ;
: set ( n big -- )  dup 160 erase  1 over c!  char+ c! ;
: append ( limb big -- )  dup c@ 1+ 2dup swap c!  + c! ;
: spill ( carry big -- )  >r  begin  ?dup while  100 /mod swap r@ append  repeat  r> drop ;

: scale ( n big -- )
  dup >r  0 swap limbs over + swap do  over i c@ * +  100 /mod swap i c!  loop  nip r> spill ;

\ The sum must be no longer than the addend.
: accumulate ( addend sum -- )
  over c@ over c!  0  over c@ 1+ 1 do
    2 pick i + c@ +  over i + c@ +  dup 99 > if  100 - 1  else  0  then  swap 2 pick i + c!
  loop  swap spill drop ;

: add-row ( limb addr -- )
  0  factorial limbs over + swap do
    2 pick i c@ * +  over c@ +  100 /mod >r  over c! char+  r>
  loop  swap c! drop ;
: trim ( big -- )  begin  dup limbs + 1- c@ 0= while  dup c@ 1- over c!  repeat drop ;
: multiply ( big -- )
  0 product set  dup c@ factorial c@ + product c!
  limbs 0 do  count product char+ i + add-row  loop drop  product trim ;

: fold ( n big -- n' )  limbs 0 do  count rot 3 * + swap  loop drop ;
: bench ( -- checksum )
  1 factorial set  71 2 do  i factorial scale  loop
  0 older set  1 newer set  older newer  300 0 do  swap 2dup accumulate  loop
  nip dup multiply  0 swap fold  factorial fold  product fold ;
