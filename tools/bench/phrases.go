package main

// Pieces of the queries.
const (
	from     = "MATCH (a:N {id: $A})"
	ring     = "MATCH (b:N {id: $A})"
	to       = "(b:N {id: $B})"
	ends     = " RETURN count(*) AS n, sum(b.id) AS s"
	hops     = " RETURN count(*) AS n, sum(size(r)) AS s"
	cost     = " RETURN count(*) AS n, sum(total) AS s"
	kuzuHops = " RETURN count(*), sum(length(r))"
	kuzuCost = " RETURN count(*), sum(cost(r))"
	uqlFrom  = `n({_id == "$A"})`
	uqlTo    = `.n({_id == "$B"})`
	uqlEnds  = " return count(b) as n, sum(b.id) as s"
	uqlHops  = " as p return count(p) as n, sum(length(p)) as s"
	ngqlHops = " YIELD path AS p | YIELD count(*) AS n, sum(length($-.p)) AS s"

	rising     = " WHERE e0.time < e1.time AND e1.time < e2.time AND e2.time < e3.time AND e3.time < e4.time"
	risingList = " WHERE all(i IN range(0, size(r) - 2) WHERE r[i].time < r[i + 1].time)"
)

func totalOf(x string) string { return " RETURN count(*) AS n, sum(" + x + ") AS s" }
