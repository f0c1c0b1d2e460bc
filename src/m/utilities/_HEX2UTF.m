%HEX2UTF ; The bytes that %U has in hexadecimal, in %S
 SET %S=$$FUNC(%U)
 QUIT
 ;
FUNC(digits) ;
 NEW at,result
 SET result=""
 FOR at=1:2:$LENGTH(digits) SET result=result_$ZCHAR($$FUNC^%HD($EXTRACT(digits,at,at+1)))
 QUIT result
