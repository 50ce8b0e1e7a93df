\ Three 32-bit hashes of blocks of noise, kept in records: FNV-1a, djb2 and Adler-32, by doubles, 2@ and 2!.
48 constant /block  24 constant #blocks  6 cells constant /digest
create data /block allot  create digests #blocks /digest * allot
2variable state

: .fnv ( digest -- addr ) ;
: .djb ( digest -- addr )  2 cells + ;
: .adler ( digest -- addr )  4 cells + ;
: digest ( n -- digest )  /digest * digests + ;

: 2xor ( d1 d2 -- d3 )  >r rot xor swap r> xor ;
: 2lshift ( d u -- d' )  0 ?do  d2*  loop ;
: 2times ( d1 d2 -- d3 )  3 pick * >r  tuck * >r  um* r> + r> + ;
: noise ( -- c )  state 2@ 1664525. 2times 1013904223. d+  2dup state 2!  nip 8 rshift ;
: each ( addr u -- end start )  over + swap ;

: fnv ( addr u -- ud )  $811c9dc5. 2swap each ?do  i c@ 0 2xor  16777619. 2times  loop ;
: djb ( addr u -- ud )  5381. 2swap each ?do  2dup 5 2lshift d+  i c@ m+  loop ;
: +mod ( u1 u2 -- u3 )  0 rot 0 d+  2dup 65521. d< 0= if  65521. d-  then drop ;
: adler ( addr u -- ud )  1. 2swap each ?do  swap i c@ +mod  tuck +mod  loop ;

: sign-block ( digest -- )
  >r  /block 0 do  noise data i + c!  loop
  data /block fnv r@ .fnv 2!  data /block djb r@ .djb 2!  data /block adler r> .adler 2! ;
: largest ( -- ud )
  0.  #blocks 0 do  i digest .fnv 2@  2over 2over du< if  2swap  then  2drop  loop ;
: bench ( -- checksum )
  1. state 2!  #blocks 0 do  i digest sign-block  loop
  largest  #blocks 0 do  d2/ i digest .djb 2@ 2xor  i digest .adler 2@ d-  loop  xor ;
