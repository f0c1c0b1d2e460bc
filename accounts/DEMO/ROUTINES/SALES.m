SALES ; Totals the file ORDERS by part in the global ^sold, and lists that. BP BEST.SELLER uses it too.
 NEW part
 DO tally
 SET part=""
 FOR  SET part=$ORDER(^sold(part)) QUIT:part=""  DO
 . WRITE part,?5,$ZMVFIELD(^|"MV"|STOCK(part),1),?35,$&MV.MONEY(^sold(part)),!
 QUIT
 ;
tally ; ^sold(part) is its sales in pence
 NEW id,line,order
 TSTART ()
 KILL ^sold
 SET id=""
 FOR  SET id=$ORDER(^|"MV"|ORDERS(id)) QUIT:id=""  DO
 . SET order=^|"MV"|ORDERS(id)
 . FOR line=1:1:$ZMVCOUNT(order,3) IF $INCREMENT(^sold($ZMVFIELD(order,3,line)),$ZMVFIELD(order,4,line)*$ZMVFIELD(order,5,line))
 TCOMMIT
 QUIT
 ;
best() ; The part with the highest sales
 NEW best,part
 DO tally
 SET (best,part)=$ORDER(^sold(""))
 QUIT:best="" ""
 FOR  SET part=$ORDER(^sold(part)) QUIT:part=""  IF ^sold(part)>^sold(best) SET best=part
 QUIT best
