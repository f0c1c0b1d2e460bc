%UCASE ; Upper case: %S
 SET %S=$$FUNC(%S)
 QUIT
 ;
INT NEW %S
 READ !,"String: ",%S
 WRITE !,"Upper: ",$$FUNC(%S),!
 QUIT
 ;
FUNC(text) QUIT $ZCONVERT(text,"U")
