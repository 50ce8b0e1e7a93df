\ Interpreting a file on the running board. In a build, the host still does that.
\
\ The files share one buffer, so a line is read again when the interpreter comes back to it.

private
\ What the record of a source holds besides: where its text and its last line began, that line's
\ number, the source around it, and the innermost CATCH and segment of the return stack at its start.
: text-start ( -- a-addr )  this-position 4 + ;
: line-start ( -- a-addr )  this-position 8 + ;
: line-number ( -- a-addr )  this-position 12 + ;
: outer-source ( -- a-addr )  this-position 14 + ;
: outer-catch ( -- a-addr )  this-position 16 + ;
: outer-segment ( -- a-addr )  this-position 18 + ;
variable inner-source

create file-line  kernel.LINE_SIZE 1+ allot
\ The fileid and the mark of the line there.
create line-held  0 , 0 ,

: in-file? ( -- flag )  source-id 0> dup if  drop building? 0=  then ;
\ What the kernel takes for a line's number is the low cell of its position.
: line-mark ( -- u )  line-start cell+ @ ;
: fetch-line ( -- flag )
  source-id use-file  this-position 2@ line-start 2!  1 line-number +!  source-id line-mark line-held 2!
  file-line [ kernel.LINE_SIZE 1+ ] literal source-id read-line  dup if  0 kernel.token_length !  then throw
  file-line rot  dup kernel.LINE_SIZE u> if  0 kernel.token_length !  -18 throw  then  kernel.source_length 2! ;
\ Some editors begin a file with this mark of UTF-8.
: mark-length ( -- u )  source 3 min s\" \xef\xbb\xbf" same-text? 3 and ;
: refill-source ( -- flag )
  in-file? 0= if  [ kernel.refill_vector pass-on ] exit  then
  fetch-line  line-mark kernel.source_line !  line-number @ 1 = if mark-length else 0 then >in ! ;
' refill-source kernel.refill_vector !

: fetch-line-again ( -- )
  this-position 2@ 2>r  line-start 2@ this-position 2!  -1 line-number +!  fetch-line drop  2r> this-position 2! ;
\ The lines before it are read only to count them.
: find-line ( -- )
  kernel.source_line @ line-mark - s>d line-start 2@ d+  text-start 2@ this-position 2!  0 line-number !
  begin  2dup dnegate this-position 2@ d+ nip 0< while  fetch-line 0= until then
  this-position 2! fetch-line drop ;
: recover-line ( -- )
  source-id kernel.source_line @ line-held 2@ dnegate d+ or 0= if exit then
  source-id use-file  line-mark kernel.source_line @ = if  fetch-line-again  else  find-line  then ;

: close-source ( -- )  inner-source @ use-file  outer-source @ inner-source !  0 this-mode c! ;
: close-sources ( -- )  begin  inner-source @ while  close-source  repeat ;
\ Has a THROW left the innermost source? A CATCH that is further in has a lower place on the return stack.
: thrown-from? ( -- flag )
  inner-source @ dup if
    this-file @ swap use-file
    outer-catch @ 1- kernel.handler c@ 1- u<  outer-segment @ kernel.segment @ = and  swap use-file
  then ;
: resume-source ( -- )
  [ kernel.restored_vector pass-on ]  begin  thrown-from? while  close-source  repeat
  in-file? if recover-line then ;
' resume-source kernel.restored_vector !

: interpret-file ( i*x fileid -- j*x )
  may-read about-file  this-mode c@ is-source and -276 io-failure-if  io-result throw
  this-mode c@ is-source or this-mode c!  this-position 2@ text-start 2!  0 line-number !
  inner-source @ outer-source !  kernel.handler c@ outer-catch !  kernel.segment @ outer-segment !
  this-file @ dup inner-source ! kernel.source_id !  kernel.interpret_lines execute
  source-id flush-file close-source throw ;
: interpret-deeper ( i*x fileid -- j*x )  ['] interpret-file (deeper) ;

: includer-name ( -- c-addr u )
  in-file? kernel.C64 0= and if  source-id use-file  this-name count  else  0 0  then ;
\ A module that is in the image counts as included.
: open-source ( i*x c-addr u flag -- j*x )
  building? if  [ kernel.open_vector pass-on ] exit  then
  -rot (blame)  2dup includer-name find-source ?dup if
    -rot image-modules 2@ listed? 0= and throw  drop exit
  then 2drop
  source-path count included-list listed? if  if exit then
  else  source-path count remember-name 0= and -278 throw-if  then
  source-path count r/o open-file throw  interpret-deeper ;
' open-source kernel.open_vector !

: report-in-file ( n -- )
  inner-source @ over 1+ 0<> and ?dup if
    use-file  this-name count type  [char] : emit  line-number @ .place-number ." : "
  then  [ kernel.report_vector pass-on ] ;
' report-in-file kernel.report_vector !
: prompt-after-files ( -- )  close-sources  [ kernel.prompt_vector pass-on ] ;
' prompt-after-files kernel.prompt_vector !
\ A system may have been saved from within a file.
: boot-after-files ( -- )  close-sources  [ kernel.boot_vector pass-on ] ;
' boot-after-files kernel.boot_vector !

public
\ Interpret an open file from its position to its end, and close it.
: include-file ( i*x fileid -- j*x )  ['] interpret-deeper kernel.nest_xt execute ;

true loads-files !
