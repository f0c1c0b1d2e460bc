%H ; Between $HOROLOG and dates and times as people write them
 QUIT
 ;
%CDS SET %DAT=$$CDS(%DT)
 QUIT
%CTS SET %TIM=$$CTS(%TM)
 QUIT
%CDN SET %DAT=$$CDN(%DT)
 QUIT
%CTN SET %TIM=$$CTN(%TM)
 QUIT
 ;
CDS(days) QUIT +$ZDATE(+days,"MM")_"/"_+$ZDATE(+days,"DD")_"/"_$ZDATE(+days,"YEAR")
CTS(seconds) QUIT $ZDATE("0,"_(seconds#86400),"24:60:SS")
CDN(date) QUIT $$FUNC^%DATE(date)
CTN(time) QUIT time*60+$PIECE(time,":",2)*60+$PIECE(time,":",3)
