package rewrite

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// RankBy makes the pattern's length or cost equal to an accumulator, so that a selector can go by it, and returns the
// variable for that. It returns nil unless the accumulator counts the edges, or adds up weights that are never negative.
func (l *Lifter) RankBy(index int) *ir.Var {
	p := l.Path
	a := p.Accumulators[index]
	function, term, _ := p.Term(index)
	init, isConst := irutil.ConstantOf(a.Init)
	if function != ir.FuncAdd || !isConst || !init.IsNumber() || !(init.Float() >= 0) || !l.Whole(analysis.Segment{First: a.First, End: a.End}) ||
		p.Cost != nil || p.Sees(term, irutil.BeyondStep) {
		return nil
	}
	startsAtZero := ir.Same(a.Init, ir.Int(0))
	if startsAtZero && ir.Same(term, ir.Int(1)) {
		return l.Site.Output(p, &p.Length)
	}
	weight := l.InferOnStep(term)
	if p.Cost = l.Clone(term); init.Kind() == value.FloatKind && weight.May(kinds.Int) {
		p.Cost = irutil.Call(term.Where(), irutil.FuncToFloat, p.Cost)
	}
	if !startsAtZero {
		p.StartCost = l.Clone(a.Init)
	}
	if !weight.Summable() || l.WeightsOf(p) == ir.UnknownWeights {
		p.Cost, p.StartCost = nil, nil
		return nil
	}
	return l.Site.Output(p, &p.Total)
}
