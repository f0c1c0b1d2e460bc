%UTF2HEX ; The bytes of %S in hexadecimal, in %U
 SET %U=$$FUNC(%S)
 QUIT
 ;
FUNC(text) ;
 NEW at,result
 SET result=""
 FOR at=1:1:$ZLENGTH(text) SET result=result_$$FUNC^%DH($ZASCII(text,at),2)
 QUIT result
