\ Reading a line.

\ Read a line of at most n1 characters, and at most 255, with echo and backspace.
: accept ( c-addr +n1 -- +n2 )
  0 max 255 min  0 begin (accept) 13 = until  nip-two space ;
