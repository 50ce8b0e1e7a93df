\ Asking the file driver. docs/storage.md has its contract.
\
\ The first failure of a word stays in the request, and makes the steps after it do nothing.

-37 message file could not be read or written
-38 message no such file
-270 message no storage is attached
-271 message file exists
-272 message bad file name
-273 message disk full
-274 message file is protected
-275 message too many open files
-276 message file is not open for that

private
create file-request  8 cells allot
file-request 2 + constant request-ior inlined
file-request 4 + constant request-name inlined
file-request 8 + constant request-data inlined
file-request 12 + constant request-position inlined

0 constant to-find inlined      1 constant to-size inlined      2 constant to-read inlined
3 constant to-write inlined     4 constant to-create inlined    5 constant to-resize inlined
6 constant to-flush inlined     7 constant to-delete inlined    8 constant to-rename inlined
9 constant to-replace inlined   10 constant to-list inlined

\ The longest name.
kernel.OWN_SYSTEM 0= 47 and 16 + constant /file-name inlined

: io-result ( -- ior )  request-ior @ ;
: io-failure ( ior -- )  io-result if  drop  else  request-ior !  then ;
: io-failure-if ( flag ior -- )  swap 0<> and io-failure ;
: take-result ( -- ior )  io-result  0 request-ior ! ;
: no-driver ( a-addr -- )  drop -270 io-failure ;

public
\ Carry out the request at this address. A board with storage of its own sets this with IS.
defer file-driver ( a-addr -- )  ' no-driver is file-driver

private
\ How many bytes have been read ahead. Any request may make them stale.
variable window-size
: ask-driver ( action -- )
  0 window-size !  file-request !
  io-result 0= if  (hold-break) file-request file-driver (allow-break)  then ;
: ask-with-data ( c-addr u action -- )  -rot request-data 2!  ask-driver ;
: check-file-name ( u -- u )  dup 1- /file-name u< 0= -272 io-failure-if ;
\ Start on a word that names a file.
: about-name ( c-addr u -- )  file-request 8 cells 0 fill  check-file-name request-name 2! ;

optimize-speed
: position+! ( u a-addr -- )  2dup cell+ +!  tuck cell+ @ u> if  1 swap +!  else  drop  then ;
optimize-size
: store-text ( c-addr1 u c-addr2 -- )  2dup c!  1+ swap cmove ;
: same-text? ( c-addr1 u1 c-addr2 u2 -- flag )
  rot over <> if  drop 2drop false exit  then
  bounds ?do  count i c@ <> if  drop false unloop exit  then  loop  drop true ;
