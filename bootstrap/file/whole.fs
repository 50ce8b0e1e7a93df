\ Words for whole files. A save writes another file first, and puts that in the old one's place.

-279 message file does not fit in memory there

private
: begin-save ( u -- )  s" kiln.new" about-name  check-file-name drop  to-create ask-driver ;
: save-bytes ( c-addr u -- )  tuck to-write ask-with-data  request-position position+! ;
variable saved-cell
: save-cell ( x -- )  saved-cell !  saved-cell 2 save-bytes ;
: end-save ( c-addr u -- ior )
  to-replace ask-with-data  take-result  dup if  to-delete ask-driver  then ;

\ Loading stops short of the system, and of the end of memory.
: room-at ( addr -- u )  dup kernel.RAM_END u< kernel.RAM_END and swap - ;
: load-bytes ( addr fileid -- ior )
  >r  kernel.C64 if  saved-cell 2 r@ read-file nip ?dup if  nip r> drop exit  then then
  dup room-at r> read-file 2drop  coming-byte 0< 0= -279 io-failure-if  io-result ;

public
\ Save the first string as the file that the second names. If that fails, an old file is left whole.
: save-file ( c-addr1 u1 c-addr2 u2 -- ior )  dup begin-save  2swap save-bytes  end-save ;
\ Save the memory from addr1 up to addr2, as SAVE-FILE does. On the C64, addr1 comes first in the file.
: saveb ( addr1 addr2 c-addr u -- )
  2swap 2dup u> -24 throw-if  third begin-save
  kernel.C64 if  over save-cell  then  over - save-bytes  end-save throw ;
\ Load a file that SAVEB has written to this address.
: loadb ( c-addr u addr -- )  -rot r/o open-file throw  tuck load-bytes  swap close-file drop throw ;
\ Remove a file.
: scratch ( c-addr u -- )  delete-file throw ;

private
\ The request is made afresh each time, since EMIT may use a file.
: listing-part ( c-addr1 u1 ud -- c-addr2 u2 )
  2swap about-name  request-position 2!  to-list ask-for-window  io-result throw ;
: type-lines ( c-addr u -- )  bounds ?do  i c@ 10 = if  cr  else  i c@ emit  then  loop ;
: list-folder ( c-addr u -- )
  cr  0 0 begin  2over 2over listing-part dup while  tuck type-lines 0 d+  repeat  2drop 2drop 2drop ;

public
\ List the files.
: ls ( -- )  s" ." list-folder ;
