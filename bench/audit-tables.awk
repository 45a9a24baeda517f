# Writes an invented day for timing `rulebell audit`: ten quotes to each trade, in 1,200 securities on 8 venues.
#   awk -v dir=DIR -v trades=1000000 -f bench/audit-tables.awk
function draw(n) { seed = seed * 48271 % 2147483647; return seed % n }
function stamp(step,  s) {
  s = 34200 + step * 23400 / (trades * 11)
  return sprintf("2016-11-01,%02d:%02d:%02d.%06d", s / 3600, s / 60 % 60, s % 60, s % 1 * 1000000)
}
BEGIN {
  seed = 1
  split("C G1 G2 G3", groups); split("ARCA BATS BYX EDGA EDGX IEX NSDQ NYSE", venues)
  split("retail negotiated iso trade-at-iso stopped", flags)
  S = dir "/securities.csv"; Q = dir "/quotes.csv"; T = dir "/trades.csv"
  print "symbol,pilot" > S
  for (i = 0; i < 1200; i++) { print "S" i "," groups[i % 4 + 1] > S; nickels[i] = 100 + draw(1500) }
  print "date,time,symbol,venue,bid,bid_qty,ask,ask_qty,center,unit,capacity,self_help" > Q
  print "date,time,id,symbol,side,qty,order_qty,price,center,unit,capacity,flags" > T
  for (step = 0; step < trades * 11; step++) {
    i = draw(1200)
    if (step % 11 < 10) {
      if (draw(200) == 0) nickels[i] += draw(3) - 1
      printf "%s,S%d,%s,%.2f,%d,%.2f,%d,%s,\n", stamp(step), i, venues[draw(8) + 1], (nickels[i] - draw(3)) / 20, 100 + 100 * draw(9),
        (nickels[i] + 2 + draw(3)) / 20, 100 + 100 * draw(9), (draw(4) ? ",," : "ALFA,desk-1,principal") > Q
    } else {
      shares = 1 + draw(600)
      price = draw(3) ? (nickels[i] + draw(3)) / 20 : nickels[i] / 20 + (draw(160) - 30) / 1000
      printf "%s,T%09d,S%d,%s,%d,%d,%.3f,ALFA,desk-1,principal,%s\n", stamp(step), step, i, (draw(2) ? "buy" : "sell"), shares,
        shares * (1 + draw(9)), price, flags[draw(20)] > T
    }
  }
}
