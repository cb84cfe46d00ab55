package ir

import (
	"fmt"
	"slices"
	"strings"
)

func (pr *printer) path(p *Path) Item {
	item := Item{Name: "path", Summary: words("from "+pr.expr(p.From), prefixed("to ", pr.expr(p.To)))}
	pr.cursors = append(pr.cursors, p.Cursor)
	defer func() { pr.cursors = pr.cursors[:len(pr.cursors)-1] }()
	for i := range p.Groups {
		item.Details = append(item.Details, pr.group(&p.Groups[i])...)
	}
	for i := range p.Accumulators {
		item.Details = append(item.Details, pr.accumulator(p, i))
	}
	item.Details = append(item.Details, nonEmpty(
		prefixed("unique ", p.Unique.String()),
		prefixed("cost ", words(pr.expr(p.Cost), prefixed("starting with ", pr.expr(p.StartCost)))),
		prefixed("select ", pr.selector(p.Selector)),
		prefixed("order ", [...]string{"", "breadth first", "depth first"}[p.Order]),
		prefixed("limit ", pr.expr(p.Limit)),
		pr.needs([]string{"length", "cost", "path"}, p.Length, p.Total, p.Path),
		pr.summary(p.Summary),
		prefixed("plan ", strings.Join(nonEmpty(p.Plan.String(), prefixed("stop past cost ", pr.expr(p.Plan.MaxCost))), ", ")),
		prefixed("lists every path: ", p.Plan.Listed),
	)...)
	if b := p.Plan.Backward; b != nil {
		item.Details = append(item.Details, "backwards "+words(arcs(b.Step), prefixed("cost ", pr.expr(b.Cost))))
		item.Details = append(item.Details, pr.condition("admit", b.Step.Admit, b.Step.Kernels)...)
	}
	if f := p.Fallback; f != nil {
		var bindings []Binding
		for i, output := range p.Outputs() {
			if *output != nil {
				bindings = append(bindings, Binding{*output, f.Values[i]})
			}
		}
		item.Blocks = []Section{{"fallback", append(pr.block(f.Body), Item{Name: "give", Summary: join(bindings, pr.binding)})}}
	}
	return item
}

func (u Use) String() string {
	return [...]string{"", "least", "greatest", "any two", "each", "sum"}[u]
}

func (pr *printer) accumulator(p *Path, index int) string {
	a := &p.Accumulators[index]
	text := fmt.Sprintf("accumulate @acc%d = %s, then %s", index, pr.expr(a.Init), pr.expr(a.Step))
	if a.First > 0 || a.End < len(p.Groups) {
		text += fmt.Sprintf(" in parts %d..%d", a.First+1, a.End)
	}
	if a.Var != nil {
		text += ", as " + pr.name(a.Var)
	}
	return text + prefixed("; state keeps ", a.State.String()) + prefixed("; result keeps ", a.Result.String())
}

func (pr *printer) summary(s *Summary) string {
	if s == nil {
		return ""
	}
	kept := [...]string{"the best paths", "totals", "edges"}[s.Merge]
	if s.Nodes {
		kept = "nodes"
	}
	if s.Merge == MergeElements {
		kept = fmt.Sprintf("the %s of parts %d..%d as %s", kept, s.First+1, s.End, pr.name(s.Element))
	}
	return strings.Join(nonEmpty(
		"merge states, keeping "+kept,
		prefixed(when(s.Falling, "falling ")+when(!s.Falling, "rising ")+"in ", pr.expr(s.Rising)),
		when(!s.Exact, "verifying uniqueness"),
		when(s.Streams, "streaming"),
	), ", ")
}

func (pr *printer) group(g *Group) []string {
	head := "step"
	if !g.Single() {
		head = words("repeat", pr.operand(g.Min)+".."+pr.operand(g.Max), when(g.Open, "steps of"))
	}
	var lines []string
	for i, step := range g.Steps {
		if most, ok := IntConst(g.Max); ok && most == 0 && step.Arcs == nil {
			lines = append(lines, "stay")
			break
		}
		if i > 0 {
			head = "  then"
		}
		lines = append(lines, words(head, arcs(step), when(i < g.Lead, "once")))
		lines = append(lines, pr.condition("admit", step.Admit, step.Kernels)...)
	}
	lines = append(lines, prefixed("  continue ", pr.expr(g.Continue)))
	lines = append(lines, pr.condition("emit", g.Emit, g.Kernels)...)
	return nonEmpty(append(lines,
		prefixed("  ", pr.needs([]string{"end", "edge", "edges", "nodes"}, g.Node, g.Edge, g.Edges, g.Nodes)),
	)...)
}

func arcs(step Step) string {
	return words(joinWith(" | ", step.Arcs, Arc.String), when(len(step.Arcs) == 0, "nothing"))
}

// condition gives the kernels of a condition a line of their own.
func (pr *printer) condition(role string, cond Expr, kernels int) []string {
	terms := Conjuncts(cond)
	return nonEmpty(
		prefixed("  "+role+" by kernel ", pr.expr(Conjoin(terms[:kernels]...))),
		prefixed("  "+role+" ", pr.expr(Conjoin(terms[kernels:]...))),
	)
}

func (pr *printer) needs(parts []string, vars ...*Var) string {
	for i, v := range vars {
		if parts[i] += " as "; v == nil {
			parts[i] = ""
		} else {
			parts[i] += pr.name(v)
		}
	}
	return prefixed("needs ", strings.Join(nonEmpty(parts...), ", "))
}

func (pr *printer) selector(s Selector) string {
	keep := [...]string{"", "any shortest", "all shortest", "shortest", "shortest groups"}[s.Keep]
	return words(pr.operand(s.Count), keep, when(s.Greedy, "greedily"))
}

// walk primes a name once for each pattern between its own and the one being printed.
func (pr *printer) walk(w *Walk) string {
	name := [...]string{"node", "edge", "depth", "path", "cost", fmt.Sprint("acc", w.Index)}[w.Part]
	if w.Back == 1 {
		name = "prev_" + name
	} else if w.Back > 1 {
		name = fmt.Sprintf("prev%d_%s", w.Back, name)
	}
	if at := slices.Index(pr.cursors, w.Cursor); at >= 0 {
		name += strings.Repeat("'", len(pr.cursors)-1-at)
	}
	return "@" + name
}

func (a Arc) String() string {
	edge := "-[" + when(a.Type != "", ":"+identifier(a.Type)) + "]-"
	return when(a.Direction == In, "<") + edge + when(a.Direction == Out, ">")
}

func (u Uniqueness) String() string {
	if u.Of == Nothing {
		return ""
	}
	return [...]string{"", "edges", "nodes", "departures"}[u.Of] + " " + [...]string{"per path", "per level", "globally", "recently"}[u.Within]
}

func (d Driver) String() string {
	return [...]string{"tree search", "BFS", "Dijkstra", "state search", "sweep"}[d]
}

func (p Plan) String() string {
	return strings.Join(nonEmpty(
		when(p.Driver != TreeSearch, p.Driver.String()),
		when(p.CycleDriver != TreeSearch, p.CycleDriver.String()+" for cycles"),
		when(p.Prune, "prune by distance"),
		when(p.BothEnds, "from both ends"),
		[...]string{"", "integer weights", "float weights"}[p.Weights],
		when(p.Resume, "resume for the same start"),
		[...]string{"", "skip paths beyond the top", "stop when the top is full"}[p.Cutoff],
		when(p.Fold, "fold lists"),
	), ", ")
}
