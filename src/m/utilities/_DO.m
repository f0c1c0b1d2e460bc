%DO ; Decimal to octal: %DO, with at least %DL digits
 SET:'$DATA(%DL) %DL=12
 SET %DO=$$FUNC(%DO,%DL)
 QUIT
 ;
INT NEW %DL
 READ !,"Decimal: ",%DO,!,"Digits:  ",%DL
 SET %DO=$$FUNC(%DO,%DL)
 QUIT
 ;
FUNC(number,digits) ;
 QUIT $$DECIMAL^%RADIX(number,8,$SELECT($GET(digits)="":12,1:digits))
