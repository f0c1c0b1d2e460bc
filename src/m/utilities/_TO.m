%TO ; Seconds since midnight, %TN, as H:MM AM in %TS
INT SET %TS=$$FUNC($SELECT($GET(%TN)="":$PIECE($HOROLOG,",",2),1:%TN))
 QUIT
 ;
FUNC(seconds) ;
 IF seconds<0!(seconds>86399) QUIT ""
 NEW text
 SET text=$ZDATE("0,"_+seconds,"12:60 AM")
 QUIT +text_$EXTRACT(text,3,8)
