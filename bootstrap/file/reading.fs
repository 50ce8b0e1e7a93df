\ Reading, through a window on the file that was read last.

private
64 constant /window inlined
create file-window  /window allot
create window-start  2 cells allot
variable window-file
\ A driver may answer with bytes of its own, which then are the window.
variable window-bytes

\ Have the driver fill the window from the request's position.
: ask-for-window ( action -- c-addr u )
  file-window /window 2dup 0 fill  rot ask-with-data  request-data 2@ io-result 0= and ;
: move-window ( -- )
  this-position 2@ 2dup window-start 2! request-position 2!
  to-read ask-for-window window-size !  window-bytes !  this-file @ window-file ! ;

optimize-speed
\ Some of the bytes that come next, or none at the end of the file.
: coming-bytes ( -- c-addr u )
  this-position cell+ @ window-start cell+ @  2dup u< >r -  dup window-size @ u< 0= r> or
  this-position @ window-start @ xor or  window-file @ this-file @ xor or if  drop move-window 0  then
  dup window-bytes @ +  window-size @ rot - ;
: coming-byte ( -- char | -1 )  coming-bytes if  c@  else  drop true  then ;
: pass-bytes ( u -- )  this-position position+! ;
: pass-byte ( char -- )  coming-byte = if  1 pass-bytes  then ;
\ Move what fits of the second string into the first, and give the room that is left.
: take-bytes ( c-addr1 u1 c-addr2 u2 -- c-addr3 u3 )
  third over u< if  drop over  then  >r third r@ cmove  r@ pass-bytes  r> /string ;
: before-line-end ( c-addr u1 -- c-addr u2 )
  dup 0 ?do  over i + c@  dup 14 u< if  dup 10 = over 13 = or if  2drop i unloop exit  then then drop  loop ;
optimize-size

public
\ Read u1 bytes, or at the end of the file fewer.
: read-file ( c-addr u1 fileid -- u2 ior )
  may-read about-file  tuck begin  dup while  coming-bytes dup while  take-bytes  repeat 2drop then
  nip - io-result ;
\ Read a line, or u1 characters of it. It ends with LF, CR or both. The flag is false at the end of
\ the file.
: read-line ( c-addr u1 fileid -- u2 flag ior )
  may-read about-file  coming-byte 0< 0= >r  tuck
  begin  dup while  coming-bytes before-line-end dup while  take-bytes  repeat
    2drop 13 pass-byte 10 pass-byte
  then  nip - r> io-result ;
