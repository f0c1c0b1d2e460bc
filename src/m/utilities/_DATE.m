%DATE ; A date as people write it, to the days of $HOROLOG in %DN
 NEW %DS
 FOR  READ !,"Date: ",%DS SET %DN=$$FUNC(%DS) QUIT:%DN'=""  WRITE "  - invalid date"
 QUIT
 ;
INT SET %DN=$$FUNC($GET(%DS))
 QUIT
 ;
FUNC(text) ; Takes 3/15/2021, 15 MAR 21, March 15, T+3, TOMORROW and the like. A null string if it is no date.
 NEW at,count,day,kind,last,month,part
 SET text=$ZCONVERT($GET(text),"U")
 IF text="" QUIT +$HOROLOG
 IF text?1.A.1(1(1"+",1"-")1.N) SET day=$$NAMED($TRANSLATE(text,"+-0123456789")) IF day'="" QUIT day+$EXTRACT(text,$LENGTH($TRANSLATE(text,"+-0123456789"))+1,99)
 SET count=0,last=""
 FOR at=1:1:$LENGTH(text) DO
 . SET kind=$SELECT($EXTRACT(text,at)?1N:"N",$EXTRACT(text,at)?1A:"A",1:"")
 . IF kind'="" SET:kind'=last count=count+1 SET part(count)=$GET(part(count))_$EXTRACT(text,at)
 . SET last=kind
 IF count<2!(count>3) QUIT ""
 SET month=part(1),day=part(2)
 IF day?1.A SET month=part(2),day=part(1)
 IF month?1.A SET month=$FIND(",JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC",","_$EXTRACT(month,1,3))+1\4
 IF day'?1.2N!($GET(part(3),1)'?1.4N) QUIT ""
 QUIT $$DAY($$YEAR($GET(part(3))),+month,+day)
 ;
NAMED(word) ;
 IF $FIND("TODAY",word)-1=$LENGTH(word) QUIT +$HOROLOG
 IF $FIND("TOMORROW",word)-1=$LENGTH(word) QUIT $HOROLOG+1
 IF $FIND("YESTERDAY",word)-1=$LENGTH(word) QUIT $HOROLOG-1
 QUIT ""
 ;
YEAR(year) ; $ZDATEFORM says what two digits mean
 IF year="" QUIT $ZDATE($HOROLOG,"YEAR")
 IF $LENGTH(year)>2 QUIT +year
 IF $ZDATEFORM>1840 QUIT year-$ZDATEFORM#100+$ZDATEFORM
 QUIT $SELECT($ZDATEFORM:$ZDATE($HOROLOG,"YEAR")\100*100,1:1900)+year
 ;
DAY(year,month,day) ; Years are counted from March, which puts the leap day last
 NEW days,years
 IF year<1841!(month<1)!(month>12)!(day<1) QUIT ""
 SET years=year-(month<3)
 SET days=years*365+(years\4)-(years\100)+(years\400)+(month+9#12*153+2\5)+day-672352
 QUIT $SELECT(+$ZDATE(days,"DD")=day:days,1:"")
