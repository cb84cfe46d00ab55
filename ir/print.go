package ir

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Item describes one operator for people.
type Item struct {
	Op      Op       // nil for the result's columns
	Name    string   // "scan", "path", ...
	Summary string   // the rest of its first line
	Details []string // further lines
	Blocks  []Section
	// Estimate is how many rows the optimizer expects, or 0 if it has not said.
	Estimate float64
}

// Section is a nested block. Its title may be empty.
type Section struct {
	Title string
	Items []Item
}

// Outline describes p, an item for each operator and a last one for its columns.
func (p *Program) Outline() []Item {
	if c := p.Space; c != nil {
		verb := [...]string{"create", "use", "drop", "clear", "list"}[c.Action]
		return []Item{{Name: "space", Summary: strings.TrimSpace(verb + " " + c.Name)}}
	}
	pr := printer{estimates: p.Estimates}
	items := pr.block(p.Body)
	if len(p.Columns) > 0 {
		items = append(items, Item{Name: "return", Summary: join(p.Columns, func(c Column) string {
			text := pr.expr(c.Value)
			if text != c.Name {
				text += " as " + identifier(c.Name)
			}
			return text
		})})
		items[len(items)-1].Blocks = pr.takeSubqueries()
	}
	return items
}

func (p *Program) String() string { return layOut(p.Outline()) }

// Format returns an expression or an operator as text.
func Format(n Node) string {
	var pr printer
	if e, ok := n.(Expr); ok {
		text := pr.expr(e)
		return strings.TrimSuffix(layOut([]Item{{Name: text, Blocks: pr.takeSubqueries()}}), "\n")
	}
	return layOut(pr.block(Block{n.(Op)}))
}

// layOut writes an outline as indented lines.
func layOut(items []Item) string {
	var text strings.Builder
	writeItems(&text, items, "")
	return text.String()
}

func writeItems(w *strings.Builder, items []Item, indent string) {
	for _, item := range items {
		w.WriteString(indent + strings.TrimSpace(item.Name+" "+item.Summary) + "\n")
		for _, line := range item.Details {
			w.WriteString(indent + "  " + line + "\n")
		}
		for _, section := range item.Blocks {
			if section.Title == "" {
				writeItems(w, section.Items, indent+"  ")
			} else {
				w.WriteString(indent + "  " + section.Title + ":\n")
				writeItems(w, section.Items, indent+"    ")
			}
		}
	}
}

// printer gives each variable a name of its own.
type printer struct {
	names      map[*Var]string
	uses       map[string]int
	cursors    []*Cursor // of the patterns being printed, outermost first
	subqueries []Section // of the operator being printed
	numbered   int
	estimates  map[Op]float64
}

func (pr *printer) name(v *Var) string {
	if v == nil {
		return "_"
	}
	if name, ok := pr.names[v]; ok {
		return name
	}
	if pr.names == nil {
		pr.names, pr.uses = map[*Var]string{}, map[string]int{}
	}
	pr.uses[v.Name]++
	name := identifier(v.Name)
	if n := pr.uses[v.Name]; v.Name == "" {
		name = fmt.Sprint("%", n)
	} else if n > 1 {
		name = fmt.Sprint(name, "%", n)
	}
	pr.names[v] = name
	return name
}

func (pr *printer) takeSubqueries() (sections []Section) {
	sections, pr.subqueries = pr.subqueries, nil
	return sections
}

func (pr *printer) block(b Block) []Item {
	outer := pr.takeSubqueries()
	items := make([]Item, len(b))
	for i, op := range b {
		items[i] = pr.op(op)
		items[i].Op, items[i].Blocks = op, append(pr.takeSubqueries(), items[i].Blocks...)
		if rows, known := pr.estimates[op]; known {
			items[i].Estimate = max(1, roughly(rows))
		}
	}
	pr.subqueries = outer
	return items
}

var actionNames = [...]string{
	"create node", "create edge", "set property", "update properties", "replace properties",
	"add labels", "remove labels", "delete", "detach delete",
}

func (a Action) String() string { return actionNames[a] }

func (pr *printer) op(op Op) Item {
	switch op := op.(type) {
	case *Scan:
		return Item{Name: "scan", Summary: pr.scan(op)}
	case *Filter:
		return Item{Name: "filter", Summary: pr.expr(op.Cond)}
	case *Let:
		return Item{Name: "let", Summary: pr.binding(Binding{op.Var, op.Value})}
	case *Unwind:
		return Item{Name: "unwind", Summary: pr.expr(op.List) + " as " + pr.name(op.Var)}
	case *Aggregate:
		return Item{Name: "aggregate", Summary: words(join(op.Calls, pr.aggregateCall), prefixed("by ", join(op.Keys, pr.binding))), Details: nonEmpty(
			prefixed("each row times ", joinWith(" * ", op.Weights, pr.operand)), when(op.FeedsTop, "plan skip groups beyond the top"),
		)}
	case *Distinct:
		return Item{Name: "distinct", Summary: pr.exprs(op.Keys)}
	case *Sort:
		return Item{Name: "sort", Summary: words(join(op.Keys, func(k SortKey) string {
			return words(pr.expr(k.Value), when(k.Descending, "descending"), when(k.NullsLast, "nulls last"))
		}), prefixed("top ", pr.expr(op.Top)))}
	case *Limit:
		return Item{Name: "limit", Summary: words(pr.expr(op.Count), prefixed("skip ", pr.expr(op.Skip)))}
	case *Barrier:
		return Item{Name: "barrier"}
	case *Apply:
		return Item{Name: "apply", Blocks: []Section{{Items: pr.block(op.Body)}}}
	case *Optional:
		item := Item{Name: "optional", Blocks: []Section{{Items: pr.block(op.Body)}}}
		if len(op.Else) > 0 {
			item.Blocks = append(item.Blocks, Section{"else", pr.block(op.Else)})
		}
		return item
	case *Union:
		item := Item{Name: "union", Summary: join(op.Vars, pr.name)}
		for _, b := range op.Branches {
			item.Blocks = append(item.Blocks, Section{"branch", append(pr.block(b.Body), Item{Name: "give", Summary: pr.exprs(b.Values)})})
		}
		return item
	case *Invoke:
		return Item{Name: "invoke", Summary: words(op.Procedure+"("+pr.exprs(op.Args)+")", prefixed("as ", join(op.Yields, pr.name)))}
	case *Deferred:
		return Item{Name: "deferred", Summary: words(op.Name+"("+pr.exprs(op.Args)+")", "shaped by "+pr.exprs(op.Shape), prefixed("as ", join(op.Yields, pr.name)))}
	case *Write:
		item := Item{Name: op.Action.String(), Summary: "(" + pr.exprs(op.Args) + ")"}
		if op.Result != nil {
			item.Summary += " as " + pr.name(op.Result)
		}
		return item
	case *Define:
		return Item{Name: "define", Summary: op.Summary}
	case *Path:
		return pr.path(op)
	default:
		return Item{Name: fmt.Sprintf("<%T>", op)}
	}
}

func (pr *printer) scan(s *Scan) string {
	text := pr.name(s.Node)
	if s.Label != "" {
		text += ":" + identifier(s.Label)
	}
	if s.By == AllNodes {
		return text
	}
	by := [...]string{ByKey: "key", ByKeyText: "key text", ByID: "id", ByProperty: "." + identifier(s.Property)}[s.By]
	return text + " by " + by + " = " + pr.expr(s.Value) + when(s.Tentative, ", or all if that fails")
}

func (pr *printer) binding(b Binding) string {
	value := pr.expr(b.Value)
	return pr.name(b.Var) + " = " + value
}

func (pr *printer) aggregateCall(c AggregateCall) string {
	return pr.name(c.Var) + " = " + c.Func + "(" + words(when(c.Distinct, "distinct"), pr.exprs(c.Args)) + ")"
}

func join[T any](items []T, text func(T) string) string { return joinWith(", ", items, text) }

func joinWith[T any](separator string, items []T, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, separator)
}

func nonEmpty(parts ...string) []string {
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}

func words(parts ...string) string { return strings.Join(nonEmpty(parts...), " ") }

func when(cond bool, text string) string {
	if cond {
		return text
	}
	return ""
}

func prefixed(prefix, text string) string { return when(text != "", prefix+text) }

// roughly rounds to a whole number with two significant digits.
func roughly(x float64) float64 {
	unit := max(1, math.Pow(10, math.Floor(math.Log10(x))-1))
	return math.Round(x/unit) * unit
}
