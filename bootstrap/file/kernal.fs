\ A Commodore drive, through the KERNAL: one file being read, one being written, and commands.
\ Each has the same number for its logical file and its channel.

private
13 constant reader inlined
14 constant writer inlined
15 constant commands inlined

optimize-speed
: call-with-a ( char1 addr -- char2 )  >r 0 0 rot r> (kernal) drop ;
: get-byte ( -- char )  0 kernel.CHRIN call-with-a ;
: bus-status ( -- char )  0 kernel.READST call-with-a ;
: put-bytes ( c-addr u -- )  bounds ?do  i c@ kernel.CHROUT call-with-a drop  loop ;
\ A byte that comes with any status but that of the last is not the file's.
: get-bytes ( c-addr u1 -- u2 )
  0 -rot bounds ?do
    get-byte i c!  bus-status  dup reader-ended !  tuck $bf and 0= -  swap if leave then
  loop ;
optimize-size

: call-kernal ( x y char addr -- )  (kernal) -270 io-failure-if drop ;
: choose-channel ( u addr -- flag )  io-result if  2drop  else  0 0 rot call-kernal  then  io-result 0= ;
: listen-to ( u -- flag )  kernel.CHKIN choose-channel ;
: talk-to ( u -- flag )  kernel.CHKOUT choose-channel ;
: release-bus ( -- )  0 kernel.CLRCHN call-with-a drop ;
: close-channel ( u -- )  kernel.CLOSE call-with-a drop ;

: +text ( c-addr u -- )  bounds ?do  i c@ kernel.to_petscii call-with-a +byte  loop ;
: new-text ( c-addr u -- )  clear-text +text ;

>rom create report-iors  26 , 274 ,  33 , 272 ,  62 , 38 ,  63 , 271 ,  64 , 276 ,  72 , 273 ,  74 , 270 ,  >ram
: report>ior ( u -- ior )  dup 20 < if  drop 0 exit  then  report-iors 7 error>ior ;
: check-drive ( -- )
  commands listen-to if
    clear-text  begin  get-byte dup +byte  13 = bus-status or until  release-bus
    disk-text 1+ count 15 and 10 *  swap c@ 15 and +  report>ior io-failure
  then ;

\ The KERNAL's last device, if that is a drive.
: disk-device ( -- u )  kernel.LAST_DEVICE c@  dup 8 < if  drop 8  then ;
: open-channel ( u channel -- )
  io-result if  2drop exit  then
  disk-device swap rot kernel.SETLFS (kernal) 2drop
  disk-text count >r dup high-byte r> kernel.SETNAM (kernal) 2drop  0 0 0 kernel.OPEN call-kernal ;
: close-reader ( -- )  reader close-channel  0 reader-name c! ;
\ Listening to a drive that is not there may never end, so it is first talked to.
: reach-drive ( -- )
  disk-device kernel.disk_device c@ = if exit then
  disk-device  0 writer-name c!  writer close-channel  close-reader commands close-channel  kernel.LAST_DEVICE c!
  clear-text commands dup open-channel  commands talk-to release-bus  disk-device and kernel.disk_device c! ;
: send-command ( -- )
  close-reader  commands talk-to if  disk-text count put-bytes  release-bus check-drive  then ;

: open-reading ( channel -- )  close-reader  reader swap open-channel  0 reader-ended !  check-drive ;
\ At the end of the file its channel is closed.
: read-bus ( c-addr u1 -- u2 )
  reader-ended @ if  2drop 0 exit  then  reader listen-to 0= if  2drop 0 exit  then
  get-bytes release-bus
  reader-ended @ if  check-drive  reader-ended @ $40 and 0= -37 io-failure-if  reader close-channel  then ;
: write-bus ( c-addr u -- )
  writer talk-to 0= if  2drop exit  then  put-bytes bus-status release-bus  check-drive  -37 io-failure-if ;
