\ The words of a test where there is room only for Core. They count nothing, and a failure prints only FAIL.

public
: t{ ( -- )  depth test-floor ! ;
: -> ( i*x -- )  test-depth #results !  results >r  begin test-depth 0> while  r@ !  r> cell+ >r  repeat  r> drop ;
: }t ( i*x -- )
  test-depth dup 0< swap #results @ xor or  results >r
  begin  test-depth 1- 0> while  swap r@ @ xor or  r> cell+ >r  repeat  r> drop  if ." FAIL " then ; never-native
