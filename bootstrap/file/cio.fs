\ Files on an Atari, through CIO and whatever DOS is loaded. Each of these is the offset of a control block.

private
$30 constant commands inlined
$40 constant reader inlined
$50 constant writer inlined
136 constant end-of-file inlined

\ A counted string with a colon at its end, which the module `atari` can change.
create drive-name  2 c, char D c, char : c, 0 c,

>rom create status-iors
  130 , 270 ,  138 , 270 ,  160 , 270 ,  161 , 275 ,  162 , 273 ,  169 , 273 ,  165 , 272 ,  167 , 274 ,  170 , 38 ,
>ram
: check-status ( u -- )  dup 128 < if  drop exit  then  status-iors 9 error>ior io-failure ;
: call-block ( command block -- status )  tuck kernel.IOCB_COMMAND + c! (cio) ;
\ A length of 0 would mean one byte in a register.
: transfer ( c-addr u1 command block -- u2 status )
  third 0= io-result or if  2drop 2drop 0 1 exit  then
  2swap third kernel.IOCB_LENGTH + !  over kernel.IOCB_BUFFER + !
  tuck call-block  swap kernel.IOCB_LENGTH + @ swap ;
: close-block ( block -- status )  kernel.CIO_CLOSE swap call-block ;
: with-text ( mode command block -- )
  rot over kernel.IOCB_MODE + !  kernel.END_OF_LINE +byte  disk-text count 2swap transfer check-status drop ;

: +text ( c-addr u -- )  bounds ?do  i c@ +byte  loop ;
: on-drive ( -- )  clear-text  drive-name count +text ;
: capital ( char1 -- char2 )  dup [char] a - 26 u< $20 and - ;
: letter? ( char -- flag )  capital [char] A - 26 u< ;
\ Pass at most u2 letters and digits.
: +part ( c-addr1 u1 u2 -- c-addr2 u3 )
  over lesser 0 ?do
    over c@  dup letter? over [char] 0 - 10 u< or 0= if  drop leave  then  capital +byte  1 /string
  loop ;
\ DOS would cut a long name short in silence, and so find another file.
: +name ( c-addr u -- )
  check-file-name  over c@ letter? 0= -272 io-failure-if  8 +part
  dup if  over c@ [char] . = if  [char] . +byte  1 /string 3 +part  then then  nip -272 io-failure-if ;

: close-reader ( -- )  reader close-block drop  0 reader-name c! ;
: close-writer ( -- )  writer close-block  writer-name c@ 0<> and check-status  0 writer-name c! ;
: reach-drive ( -- )
  kernel.disk_device c@ if exit then  0 writer-name c!  close-writer close-reader  1 kernel.disk_device c! ;

\ A block stays taken even if opening it fails.
: open-block ( mode block -- )  dup close-block drop  kernel.CIO_OPEN swap with-text ;
: open-reading ( mode -- )  close-reader  0 reader-ended !  reader open-block ;
: start-reader ( c-addr u -- )  on-drive +name  4 open-reading ;
: read-with ( c-addr u1 command -- u2 )
  reader-ended @ if  drop 2drop 0 exit  then
  reader transfer  dup end-of-file = if  reader-ended !  else  check-status  then ;
: read-stream ( c-addr u1 -- u2 )  kernel.CIO_GET read-with ;

: open-writing ( c-addr u mode -- )  -rot on-drive +name  writer open-block ;
: start-writer ( c-addr u -- )  8 open-writing ;
: resume-writer ( c-addr u -- )  9 open-writing ;
: write-stream ( c-addr u -- )  kernel.CIO_PUT writer transfer check-status drop ;

: send-command ( command -- )  close-reader  0 swap commands with-text ;
: unless-missing ( -- )  io-result -38 = if  take-result drop  then ;
: scratch-closed ( c-addr u -- )
  io-result if  2drop exit  then  on-drive +name  kernel.CIO_DELETE send-command unless-missing ;
: check-scratched ( -- ) ; inlined
\ DOS would give two files one name.
: rename-closed ( c-addr1 u1 c-addr2 u2 -- )
  io-result if  2drop 2drop exit  then
  2over start-reader  io-result 0= if  2dup start-reader  -271 io-failure  unless-missing  then
  2swap on-drive +name  [char] , +byte +name  kernel.CIO_RENAME send-command ;

: start-listing ( -- )  on-drive s" *.*" +text  6 open-reading ;
: list-line ( -- )
  scrap /scrap kernel.CIO_GET_LINE read-with  dup 0= if close-reader then
  scrap swap bounds ?do  i c@ dup kernel.END_OF_LINE = if  drop 10  then +listed  loop ;
