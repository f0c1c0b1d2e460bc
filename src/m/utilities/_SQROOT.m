%SQROOT ; The square root of %X, in %Y
 SET %Y=$$FUNC(%X)
 QUIT
 ;
INT NEW %X
 FOR  READ !,"The square root of: ",%X QUIT:%X=""  WRITE ?36,"is: ",$$FUNC(%X),!
 QUIT
 ;
FUNC(number) ; An imaginary root has i in front
 QUIT $SELECT(number<0:"i"_(-number**.5),1:number**.5)
