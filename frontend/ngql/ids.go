package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// keyProperty holds a copy of a vertex's id, for the dialects that have no ids.
const keyProperty = "id"

// idKinds are the kinds of vertex id in the space. One that was never declared takes both.
func (l *lowerer) idKinds() value.Kinds {
	if l.catalog.KeyKind == value.NullKind {
		return anInteger | aString
	}
	return value.KindsOf(l.catalog.KeyKind)
}

// startFrom opens the table that ids are read from, and puts it in the environment.
func (l *lowerer) startFrom(in *table, clause string, ids ...syntax.Expr) *table {
	for _, id := range ids {
		if ref, ok := id.(*columnRef); ok && ref.Table != piped && l.variables[ref.Table] == nil {
			panic(l.unknownVariable(ref))
		}
	}
	t := l.open(in, l.firstReference(ids...))
	l.env = clauseEnv{clause: clause, input: t}
	return t
}

// id lowers one vertex id.
func (l *lowerer) id(e syntax.Expr) ir.Expr {
	id := l.Expr(e)
	wanted := "a string or an integer as a vertex id"
	if kind := l.catalog.KeyKind; kind != value.NullKind {
		wanted = "a vertex id of type " + kind.String()
	}
	l.require(id, e, l.idKinds(), wanted)
	return id
}

// checked returns id, failing at run time if it turns out to be of the wrong type.
func (l *lowerer) checked(id ir.Expr) ir.Expr {
	if l.is(id, l.idKinds()) {
		return id
	}
	return l.typed(call("checkedKey", id), l.idKinds()|aNull)
}

// eachID gives t a row for each of the ids. A parameter may hold a list of them.
// It also reports whether they are known to differ.
func (l *lowerer) eachID(t *table, ids idList, dropRepeats bool) (_ ir.Expr, distinct bool) {
	if _, isParam := ids[0].(*syntax.Param); len(ids) == 1 && isParam {
		return l.checked(l.unwind(t, "", l.Expr(ids[0]))), false
	}
	var items []ir.Expr
	seen := map[string]bool{}
	distinct = t.name == ""
	for _, e := range ids {
		id := l.id(e)
		if c, ok := id.(*ir.Const); !ok {
			distinct = distinct && len(ids) == 1
		} else if text := value.KeyText(c.Value); dropRepeats && !c.Value.IsUnknown() {
			if seen[text] {
				continue
			}
			seen[text] = true
		}
		items = append(items, id)
	}
	if len(items) == 1 {
		return l.checked(items[0]), distinct
	}
	all := l.fold(list(ids[0].Where().To(ids[len(ids)-1].Where()), items...))
	return l.checked(l.unwind(t, "", all)), distinct
}

// findVertex returns the scan that defines vertex as the one with the id. A graph that came
// from elsewhere has no declared type of id, so there 7 and "7" name the same vertex.
func (l *lowerer) findVertex(vertex *ir.Var, id ir.Expr) *ir.Scan {
	scan := &ir.Scan{Span: id.Where(), Node: vertex, By: ir.ByKey, Value: id}
	kinds := (l.kindsOf(id) | l.catalog.KeyKinds) &^ unknown
	if l.catalog.KeyKind == value.NullKind && (l.wrote || kinds != anInteger && kinds != aString) {
		scan.By, scan.Value = ir.ByKeyText, l.fold(call("toString", id))
	}
	return scan
}

// vertexWith adds the vertex with the id to the rows of t, and drops those where there is none.
func (l *lowerer) vertexWith(t *table, name string, id ir.Expr) *ir.Var {
	vertex := l.newVar(id.Where(), name, aVertex)
	t.add(l.findVertex(vertex, id))
	return vertex
}

// eachVertex gives t a row for each of the ids that names a vertex, repeats included.
func (l *lowerer) eachVertex(t *table, name string, ids idList) *ir.Var {
	id, _ := l.eachID(t, ids, false)
	return l.vertexWith(t, name, id)
}

// vertexSet is eachVertex without repeats among the rows that agree on the variables in per.
func (l *lowerer) vertexSet(t *table, name string, ids idList, per ...ir.Expr) *ir.Var {
	id, distinct := l.eachID(t, ids, true)
	vertex := l.vertexWith(t, name, id)
	if !distinct {
		t.add(&ir.Distinct{Span: vertex.Span, Keys: append(per, vertex)})
	}
	return vertex
}

// rank lowers the rank of an edge, which is 0 if e is nil.
func (l *lowerer) rank(key edgeKey) ir.Expr {
	if key.Rank == nil {
		return integer(key.To.Where(), 0)
	}
	rank := l.Expr(key.Rank)
	l.require(rank, key.Rank, anInteger, "an integer as the rank")
	return rank
}

// keyExprs are the three parts of an edge's key, once lowered.
type keyExprs struct{ from, to, rank ir.Expr }

// eachKey starts a clause with a row for each of the keys.
func (l *lowerer) eachKey(in *table, clause string, keys []edgeKey) (*table, keyExprs) {
	var parts []syntax.Expr
	for _, key := range keys {
		parts = append(parts, key.From, key.To, key.Rank)
	}
	t := l.startFrom(in, clause, parts...)
	rows := make([][]ir.Expr, len(keys))
	for i, key := range keys {
		rows[i] = []ir.Expr{l.id(key.From), l.id(key.To), l.rank(key)}
	}
	row := l.eachRow(t, rows)
	return t, keyExprs{l.checked(row[0]), l.checked(row[1]), row[2]}
}

// eachRow gives t a row for each of rows, and returns a variable or a constant for each position in them.
// However many rows a statement lists, its program has the same few operators.
func (l *lowerer) eachRow(t *table, rows [][]ir.Expr) []ir.Expr {
	fields := make([]ir.Expr, len(rows[0]))
	if len(rows) == 1 {
		for i, e := range rows[0] {
			if fields[i] = e; !isConstant(e) {
				fields[i] = l.let(t, "", e)
			}
		}
		return fields
	}
	items, kinds := make([]ir.Expr, len(rows)), make([]value.Kinds, len(fields))
	for i, row := range rows {
		for j, e := range row {
			kinds[j] |= l.kindsOf(e)
		}
		items[i] = l.fold(list(row[0].Where(), row...))
	}
	row := l.unwind(t, "", l.fold(list(items[0].Where(), items...)))
	for i := range fields {
		fields[i] = l.typed(l.let(t, "", nth(row, i)), kinds[i])
	}
	return fields
}

// oneStep returns the pattern of the single edges from a vertex.
func oneStep(from ir.Expr, edge *ir.Var, arcs ...ir.Arc) *ir.Path {
	span := from.Where()
	return &ir.Path{Span: span, From: from, Groups: []ir.Group{{
		Steps: []ir.Step{{Arcs: arcs}}, Min: integer(span, 1), Max: integer(span, 1), Edge: edge,
	}}}
}

// findEdge returns the operator that defines edge as the one with the ends, type and rank.
func findEdge(edge, from, to *ir.Var, edgeType string, rank ir.Expr) ir.Op {
	p := oneStep(from, edge, ir.Arc{Type: edgeType, Direction: ir.Out})
	p.To = to
	p.Last().Steps[0].Admit = compare(call("rank", p.Walk(ir.WalkEdge, 0)), ir.Eq, ir.Clone(rank))
	return p
}

// edgeWith adds the edge with the key to the rows of t, and drops those where there is none.
func (l *lowerer) edgeWith(t *table, edgeType syntax.Name, key keyExprs) *ir.Var {
	edge := l.newVar(edgeType.Span, "edge", anEdge)
	from, to := l.vertexWith(t, "", key.from), l.vertexWith(t, "", key.to)
	t.add(findEdge(edge, from, to, edgeType.Text, key.rank))
	return edge
}
