%RADIX ; What %DH, %DO, %HD, %HO, %OD and %OH share. Numbers are strings of digits, of any length.
 QUIT
 ;
CONVERT(text,from,to) ; A null string if the text is not a number in that base
 NEW at,carry,digits,length,place,result
 SET text=$ZCONVERT(text,"U"),length=1,digits(1)=0,result=""
 IF $TRANSLATE(text,$EXTRACT($$SYMBOLS,1,from))'="" QUIT ""
 FOR at=1:1:$LENGTH(text) DO
 . SET carry=$FIND($$SYMBOLS,$EXTRACT(text,at))-2
 . FOR place=1:1 QUIT:place>length&'carry  SET carry=$GET(digits(place))*from+carry,digits(place)=carry#to,carry=carry\to
 . SET length=place-1
 FOR place=length:-1:1 SET result=result_$EXTRACT($$SYMBOLS,digits(place)+1)
 QUIT result
 ;
DECIMAL(number,to,width) ; With zeros in front to the width. A negative number is its complement.
 NEW digits,negative
 SET negative=number<0
 SET digits=$SELECT(number?.1"-"1.N:$TRANSLATE(number,"-"),1:$TRANSLATE(number\1,"-"))
 SET digits=$TRANSLATE($JUSTIFY($$CONVERT(digits,10,to),width)," ","0")
 QUIT $SELECT(negative&(digits'?."0"):$$COMPLEMENT(digits,to),1:digits)
 ;
COMPLEMENT(digits,base) ;
 NEW at,borrow,digit
 SET borrow=0
 FOR at=$LENGTH(digits):-1:1 DO
 . SET digit=$FIND($$SYMBOLS,$EXTRACT(digits,at))-2+borrow,borrow=digit>0
 . SET $EXTRACT(digits,at)=$EXTRACT($$SYMBOLS,base-digit#base+1)
 QUIT digits
 ;
HEX(text) ; Without any 0x
 QUIT $SELECT($ZCONVERT($EXTRACT(text,1,2),"U")="0X":$EXTRACT(text,3,$LENGTH(text)),1:text)
 ;
SYMBOLS() QUIT "0123456789ABCDEF"
