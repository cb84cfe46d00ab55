package vm

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// run interprets until a row is ready, or the end. A case that jumps sets jump; the others fall to the next instruction.
func (m *Machine) run() (yielded bool) {
	code, r := m.code, m.regs
	for pc := m.pc; ; {
		m.pc = pc
		in := &code[pc]
		pc++
		jump := false
		switch in.op {
		case opHalt:
			return false
		case opYield:
			for i, column := range m.columns {
				m.row[i] = r[column]
			}
			m.pc = pc
			return true

		case opJump:
			jump = true
		case opSetResume:
			r[in.a] = value.Int(int64(in.to))
		case opResume:
			pc = int32(r[in.a].Int())
		case opUnlessTrue:
			jump = !truth(r[in.a]).IsTrue()
		case opUnlessCompare:
			jump = !m.holds(in.x, r[in.b], r[in.c])
		case opIfNull:
			jump = r[in.a].IsNull()
		case opIfNotNull:
			jump = !r[in.a].IsNull()
		case opNatural:
			r[in.a] = natural(r[in.b], in.x != 0)
		case opCountDown:
			if jump = r[in.a].Int() > 0; jump {
				r[in.a] = value.Int(r[in.a].Int() - 1)
			}

		case opMove:
			r[in.a] = r[in.b]
		case opProperty:
			r[in.a] = m.propertyOf(r[in.b], in.c)
		case opHasLabel:
			r[in.a] = m.hasLabel(r[in.b], in.c)
		case opCompare:
			r[in.a] = m.compare(in.x, r[in.b], r[in.c])
		case opAnd:
			r[in.a], jump = connect(r[in.a], r[in.b], false)
		case opOr:
			r[in.a], jump = connect(r[in.a], r[in.b], true)
		case opNot:
			r[in.a] = not(r[in.b])
		case opIsNull:
			r[in.a] = value.Bool(r[in.b].IsNull())
		case opCall:
			m.call(in.a, &m.calls[in.b])
		case opAdd, opSubtract:
			m.arithmetic(in.a, &m.calls[in.b], in.op == opSubtract)
		case opMakeList:
			m.makeList(in.a, &m.calls[in.b])
		case opMakeMap:
			m.makeMap(in.a, &m.calls[in.b])
		case opMask:
			r[in.a] = m.mask(&m.calls[in.b])

		case opIterate:
			jump = !m.loops[in.a].iterate(r[in.b], in.x != 0)
		case opIterateRange:
			jump = !m.loops[in.a].iterateRange(m.operands(m.calls[in.b].args))
		case opNextItem:
			m.spend(1)
			jump = !m.loops[in.b].nextItem(&r[in.a])
		case opScan:
			m.loops[in.a].scan(m.graph.Scan(m.symbols[in.b].symbol))
		case opLookup:
			m.lookup(&m.loops[in.a], ir.Lookup(in.x), in.b, in.to, r[in.c])
		case opNextNode:
			m.spend(1)
			l := &m.loops[in.b]
			if jump = !l.nextNode(&r[in.a]); jump && l.borrowed {
				pc, jump = haltAddress, false
			}
		case opInvoke:
			m.invoke(&m.loops[in.a], &m.calls[in.b])
		case opNextCall:
			jump = !m.nextCall(&m.loops[in.a], &m.calls[in.b])
		case opCollectBegin:
			m.collectors[in.a].begin(m)
		case opCollect:
			m.collectors[in.a].add(m, r[in.b])
		case opCollectEnd:
			m.store(in.a, m.collectors[in.b].end(m))

		case opTableBegin:
			m.tables[in.a].begin(m, m.Program.tables[in.a])
		case opDistinct:
			t := &m.tables[in.a]
			jump = !t.group(m, m.operands(t.keys))
		case opGroup:
			t := &m.tables[in.a]
			t.group(m, m.operands(t.keys))
		case opAccumulate:
			m.tables[in.a].accumulate(m, int(in.b))
		case opJoin:
			m.join(&m.tables[in.a])
		case opNextGroup:
			jump = !m.tables[in.a].next(m)
		case opBufferBegin:
			m.buffers[in.a].begin(m, m.Program.buffers[in.a])
		case opBufferAdd:
			m.buffers[in.a].add(m)
		case opSort:
			m.buffers[in.a].sort(m)
		case opNextRow:
			jump = !m.buffers[in.a].next(m)
		case opWrite:
			m.write(ir.Action(in.x), m.operands(m.calls[in.b].args), in.a)
		case opDefine:
			check(m.calls[in.b].define.Edit(m.transaction().EditCatalog()))

		case opBegin:
			jump = !m.searches[in.a].begin()
		case opVisit:
			s := m.searches[in.a]
			if jump = !s.visit(m.pc); !jump {
				pc = s.groups[s.tree[s.at].group].arrive
			}
		case opEnter:
			s := m.searches[in.a]
			s.push(s.at, 0, in.to)
		case opIfShort:
			s := m.searches[in.a]
			jump = !s.bounds[in.b].mayLeave(s.top.count + int(in.c))
		case opIfFresh:
			jump = m.searches[in.a].top.count == 0
		case opIfPhase:
			s := m.searches[in.a]
			jump = s.groups[in.b].phase(s.top.count) == int(in.c)
		case opIfDeeper:
			s := m.searches[in.a]
			jump = s.top.count+1 < s.bounds[in.b].most
		case opExtend:
			if s := m.searches[in.a]; s.top.count >= s.bounds[in.b].most || s.tree[s.at].node == s.deadEnd {
				pc = s.pop()
			}
		case opDepart:
			if s := m.searches[in.a]; !s.depart() {
				pc = s.pop()
			}
		case opPop:
			pc = m.searches[in.a].pop()
		case opUnlessEnd:
			jump = !m.searches[in.a].atEnd()
		case opSelect:
			jump = !m.searches[in.a].selects()
		case opWalk:
			r[in.b] = m.searches[in.a].read(ir.Part(in.x), in.c)
		case opEdgeProp:
			r[in.b] = m.searches[in.a].edgeProperty(in.c)
		case opGroupPart:
			r[in.b] = m.searches[in.a].readGroup(groupPart(in.x), in.c)

		case opOpen:
			if s := m.searches[in.a]; !s.open(in.b) {
				pc = s.pop()
			}
		case opOpenToEnd:
			if s := m.searches[in.a]; !s.openTowardsEnd(in.b, in.c) {
				pc = s.pop()
			}
		case opKeepNear:
			jump = !m.searches[in.a].keepNear(in.b)
		case opKeepUnique:
			jump = !m.searches[in.a].keepUnique()
		case opKeepEdgeProp:
			jump = !m.searches[in.a].keepByEdgeProperty(in.b, in.x, r[in.c])
		case opKeepNodeProp:
			jump = !m.searches[in.a].keepByNodeProperty(in.b, in.x, r[in.c])
		case opKeepEdge:
			jump = !m.searches[in.a].keepByEdge(in.x, r[in.c])
		case opKeepNode:
			jump = !m.searches[in.a].keepByNode(in.x, r[in.c])
		case opKeepLabel:
			jump = !m.searches[in.a].keepByLabel(in.b)
		case opTry:
			jump = !m.searches[in.a].try(m.pc * int32(in.x))
		case opKeep:
			m.searches[in.a].top.keepTried()
		case opKept:
			jump = !m.searches[in.a].top.selectKept()
		case opWeigh:
			m.searches[in.a].weigh(r[in.b], in.x != 0)
		case opAccept:
			jump = !m.searches[in.a].accept(in.b)
		case opDescend:
			s := m.searches[in.a]
			if jump = !s.accept(in.b); !jump {
				s.push(s.at, s.top.count+1, in.to)
				pc = in.c
			}
		case opEnqueue:
			m.searches[in.a].enqueue(in.b)
			jump = true
		case opFold:
			m.searches[in.a].fold(&m.folds[in.b])

		case opWaveBegin:
			m.searches[in.a].beginWaves()
		case opGuideBegin:
			m.searches[in.a].beginGuide()
		case opGuideLevel:
			jump = !m.searches[in.a].extendGuide()
		case opLevel:
			jump = !m.searches[in.a].selectLevel()
		case opTurn:
			jump = !m.searches[in.a].turn()
		case opIfBackward:
			jump = m.searches[in.a].side == backward
		case opFrontier:
			jump = !m.searches[in.a].nextOfFrontier(in.b, m.pc)
		case opGrow:
			m.searches[in.a].growBySelection()
		case opSweep:
			m.searches[in.a].sweep(in.b)
		case opReached:
			jump = !m.searches[in.a].nextReached()
		case opNextRoute:
			jump = !m.searches[in.a].nextRoute()

		case opCheapBegin:
			m.searches[in.a].beginCheapest()
		case opSettle:
			jump = !m.searches[in.a].settle(m.pc)
		case opWeighList:
			m.searches[in.a].weighList(in.b)
		case opWeighTried:
			m.searches[in.a].weighTried(r[in.b])
		case opCheapGuide:
			jump = !m.searches[in.a].keepEstimates()
		case opRelax:
			m.searches[in.a].relax()
		case opCheapest:
			jump = !m.searches[in.a].loadCheapest()

		case opClock:
			m.profile.clock(in.a)
		case opCountRow:
			m.profile.counts[in.a].Rows += m.tally(in.b, in.x != 0)
		case opAdmitted:
			m.searches[in.a].admitted += m.tally(in.a, in.x != 0)
		}
		if jump {
			pc = in.to
		}
	}
}

// tally is one, or the size of a search's selection.
func (m *Machine) tally(search int32, selection bool) int64 {
	if selection {
		return int64(len(m.searches[search].top.selected))
	}
	return 1
}
