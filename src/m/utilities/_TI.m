%TI ; A time as people write it, to seconds since midnight in %TN
 NEW %TS
 FOR  READ !,"Time: ",%TS SET %TN=$$FUNC(%TS) QUIT:%TN'=""  WRITE " - invalid time"
 QUIT
 ;
INT SET %TN=$$FUNC($GET(%TS))
 QUIT
 ;
FUNC(text) ; A null string if it is no time
 NEW half,hour,minute,second
 SET text=$TRANSLATE($ZCONVERT($GET(text),"U")," .")
 IF text="" QUIT $PIECE($HOROLOG,",",2)
 IF $FIND("NOON",text)-1=$LENGTH(text) QUIT 43200
 IF $FIND("MIDNIGHT",text)-1=$LENGTH(text) QUIT 0
 SET half=$TRANSLATE(text,"0123456789:"),text=$EXTRACT(text,1,$LENGTH(text)-$LENGTH(half))
 IF text?3.4N SET text=text\100_":"_$EXTRACT(text,$LENGTH(text)-1,4)
 IF text'?1.2N.2(1":"1.2N)!(half'?.1(1"A",1"P",1"AM",1"PM")) QUIT ""
 SET hour=+text,minute=+$PIECE(text,":",2),second=+$PIECE(text,":",3)
 IF hour>$SELECT(half="":23,1:12)!(minute>59)!(second>59) QUIT ""
 SET:half'="" hour=half["P"*12+(hour#12)
 QUIT hour*60+minute*60+second
