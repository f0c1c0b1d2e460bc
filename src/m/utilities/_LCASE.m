%LCASE ; Lower case: %S
 SET %S=$$FUNC(%S)
 QUIT
 ;
INT NEW %S
 READ !,"String: ",%S
 WRITE !,"Lower: ",$$FUNC(%S),!
 QUIT
 ;
FUNC(text) QUIT $ZCONVERT(text,"L")
