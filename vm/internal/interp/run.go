package interp

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// run interprets until a row is ready, or the end. A case that jumps sets jump; the others fall to the next instruction.
func (m *Machine) run() (yielded bool) {
	code, r := m.Code, m.regs
	for pc := m.pc; ; {
		m.pc = pc
		in := &code[pc]
		pc++
		jump := false
		switch in.Op {
		case isa.OpHalt:
			return false
		case isa.OpYield:
			for i, column := range m.Columns {
				m.row[i] = r[column]
			}
			m.pc = pc
			return true

		case isa.OpJump:
			jump = true
		case isa.OpSetResume:
			r[in.A] = value.Int(int64(in.To))
		case isa.OpResume:
			pc = int32(r[in.A].Int())
		case isa.OpUnlessTrue:
			jump = !truth(r[in.A]).IsTrue()
		case isa.OpUnlessCompare:
			jump = !m.holds(in.X, r[in.B], r[in.C])
		case isa.OpIfNull:
			jump = r[in.A].IsNull()
		case isa.OpIfNotNull:
			jump = !r[in.A].IsNull()
		case isa.OpNatural:
			r[in.A] = natural(r[in.B], in.X != 0)
		case isa.OpCountDown:
			if jump = r[in.A].Int() > 0; jump {
				r[in.A] = value.Int(r[in.A].Int() - 1)
			}

		case isa.OpMove:
			r[in.A] = r[in.B]
		case isa.OpProperty:
			r[in.A] = m.propertyOf(r[in.B], in.C)
		case isa.OpHasLabel:
			r[in.A] = m.hasLabel(r[in.B], in.C)
		case isa.OpCompare:
			r[in.A] = m.compare(in.X, r[in.B], r[in.C])
		case isa.OpAnd:
			r[in.A], jump = connect(r[in.A], r[in.B], false)
		case isa.OpOr:
			r[in.A], jump = connect(r[in.A], r[in.B], true)
		case isa.OpNot:
			r[in.A] = not(r[in.B])
		case isa.OpIsNull:
			r[in.A] = value.Bool(r[in.B].IsNull())
		case isa.OpCall:
			m.call(in.A, &m.Calls[in.B])
		case isa.OpAdd, isa.OpSubtract:
			m.arithmetic(in.A, &m.Calls[in.B], in.Op == isa.OpSubtract)
		case isa.OpIn:
			m.in(in.A, &m.Calls[in.B])
		case isa.OpMakeList:
			m.makeList(in.A, &m.Calls[in.B])
		case isa.OpMakeMap:
			m.makeMap(in.A, &m.Calls[in.B])
		case isa.OpMask:
			r[in.A] = m.mask(&m.Calls[in.B])
		case isa.OpDegree:
			r[in.A] = m.degree(in.C, r[in.B], r[max(in.To, 0)], in.To != isa.NoReg)

		case isa.OpIterate:
			if jump = !m.loops[in.A].iterate(r[in.B], in.X != 0); m.remote {
				m.prefetchLookups(in.A)
			}
		case isa.OpIterateRange:
			jump = !m.loops[in.A].iterateRange(m.operands(m.Calls[in.B].Args))
		case isa.OpNextItem:
			m.spend(1)
			jump = !m.loops[in.B].nextItem(&r[in.A])
		case isa.OpScan:
			m.loops[in.A].scan(m.graph.Scan(m.symbols[in.B].symbol))
		case isa.OpLookup:
			m.lookup(&m.loops[in.A], ir.Lookup(in.X), in.B, in.To, r[in.C])
		case isa.OpNextNode:
			m.spend(1)
			l := &m.loops[in.B]
			if jump = !l.nextNode(&r[in.A]); jump && l.borrowed {
				pc, jump = isa.HaltAddress, false
			}
		case isa.OpInvoke:
			m.invoke(&m.loops[in.A], &m.Calls[in.B])
		case isa.OpNextCall:
			jump = !m.nextCall(&m.loops[in.A], &m.Calls[in.B])
		case isa.OpCollectBegin:
			m.collectors[in.A].begin(m)
		case isa.OpCollect:
			m.collectors[in.A].add(m, r[in.B])
		case isa.OpCollectEnd:
			m.store(in.A, m.collectors[in.B].end(m))

		case isa.OpTableBegin:
			m.tables[in.A].begin(m, m.Tables[in.A])
		case isa.OpDistinct:
			t := &m.tables[in.A]
			jump = !t.group(m, m.operands(t.Keys))
		case isa.OpGroup:
			t := &m.tables[in.A]
			t.group(m, m.operands(t.Keys))
		case isa.OpAccumulate:
			m.tables[in.A].accumulate(m, int(in.B))
		case isa.OpAwaitHelpers:
			m.join(&m.tables[in.A])
		case isa.OpNextGroup:
			jump = !m.tables[in.A].next(m)
		case isa.OpIfBuilt:
			jump = !m.tables[in.A].beginBuild(m, m.operands(m.Calls[in.B].Args))
		case isa.OpBuilt:
			m.tables[in.A].endBuild(m, m.operands(m.Calls[in.B].Args))
		case isa.OpProbe:
			r[in.A] = m.tables[in.C].probed().probe(m, m.operands(m.Calls[in.B].Args), ir.Rules(in.X))
		case isa.OpBufferBegin:
			m.buffers[in.A].begin(m, m.Buffers[in.A])
		case isa.OpBufferAdd:
			m.buffers[in.A].add(m)
		case isa.OpSort:
			m.buffers[in.A].sort(m)
		case isa.OpUnlessWanted:
			jump = !m.buffers[in.A].wants(r[in.B])
		case isa.OpNextRow:
			jump = !m.buffers[in.A].next(m)
		case isa.OpWrite:
			m.write(ir.Action(in.X), m.operands(m.Calls[in.B].Args), in.A)
		case isa.OpDefine:
			check(m.Calls[in.B].Define.Edit(m.transaction().EditCatalog()))

		case isa.OpBegin:
			jump = !m.searches[in.A].bindRow()
		case isa.OpTreeBegin:
			jump = !m.searches[in.A].lister.begin()
		case isa.OpVisit:
			s := m.searches[in.A]
			if jump = !s.lister.visit(m.pc); !jump {
				pc = s.Groups[s.tree[s.at].group].Arrive
			}
		case isa.OpEnter:
			s := m.searches[in.A]
			s.push(s.at, 0, in.To)
		case isa.OpIfShort:
			s := m.searches[in.A]
			jump = !s.bounds[in.B].mayLeave(s.top.count + int(in.C))
		case isa.OpIfFresh:
			jump = m.searches[in.A].top.count == 0
		case isa.OpIfPhase:
			s := m.searches[in.A]
			jump = s.Groups[in.B].Phase(s.top.count) == int(in.C)
		case isa.OpIfDeeper:
			s := m.searches[in.A]
			jump = s.top.count+1 < s.bounds[in.B].most
		case isa.OpExtend:
			if s := m.searches[in.A]; s.top.count >= s.bounds[in.B].most || s.tree[s.at].node == s.deadEnd {
				pc = s.pop()
			}
		case isa.OpDepart:
			if s := m.searches[in.A]; !s.lister.depart() {
				pc = s.pop()
			}
		case isa.OpPop:
			pc = m.searches[in.A].pop()
		case isa.OpUnlessEnd:
			jump = !m.searches[in.A].atEnd()
		case isa.OpSelect:
			jump = !m.searches[in.A].lister.selects()
		case isa.OpWalk:
			r[in.B] = m.searches[in.A].read(ir.Part(in.X), in.C)
		case isa.OpEdgeProp:
			r[in.B] = m.searches[in.A].edgeProperty(in.C)
		case isa.OpAccumulatorInit:
			m.searches[in.A].initial[in.B] = r[in.C]
		case isa.OpAccumulatorSet:
			m.searches[in.A].setAccumulator(in.B, r[in.C])
		case isa.OpAccumulatorRead:
			m.store(in.B, m.searches[in.A].accumulator(in.C, in.X != 0))
		case isa.OpGroupPart:
			r[in.B] = m.searches[in.A].readGroup(isa.GroupPart(in.X), in.C)

		case isa.OpOpen:
			if s := m.searches[in.A]; !s.open(in.B) {
				pc = s.pop()
			}
		case isa.OpOpenToEnd:
			if s := m.searches[in.A]; !s.lister.openTowardsEnd(in.B, in.C) {
				pc = s.pop()
			}
		case isa.OpKeepNear:
			jump = !m.searches[in.A].guide.keepNear(in.B)
		case isa.OpKeepUnique:
			jump = !m.searches[in.A].keepUnique()
		case isa.OpKeepEdgeProp:
			jump = !m.searches[in.A].keepByEdgeProperty(in.B, in.X, r[in.C])
		case isa.OpKeepNodeProp:
			jump = !m.searches[in.A].keepByNodeProperty(in.B, in.X, r[in.C])
		case isa.OpKeepEdge:
			jump = !m.searches[in.A].keepByEdge(in.X, r[in.C])
		case isa.OpKeepNode:
			jump = !m.searches[in.A].keepByNode(in.X, r[in.C])
		case isa.OpKeepLabel:
			jump = !m.searches[in.A].keepByLabel(in.B)
		case isa.OpKeepLinked:
			jump = !m.searches[in.A].keepLinked(in.B, r[in.C], in.X != 0)
		case isa.OpTry:
			jump = !m.searches[in.A].try(m.pc * int32(in.X))
		case isa.OpKeep:
			m.searches[in.A].top.keepTried()
		case isa.OpKept:
			jump = !m.searches[in.A].top.selectKept()
		case isa.OpWeigh:
			m.searches[in.A].weigh(r[in.B], in.X != 0)
		case isa.OpAccept:
			jump = !m.searches[in.A].lister.accept(in.B)
		case isa.OpDescend:
			s := m.searches[in.A]
			if jump = !s.lister.accept(in.B); !jump {
				s.push(s.at, s.top.count+1, in.To)
				pc = in.C
			}
		case isa.OpEnqueue:
			m.searches[in.A].lister.enqueue(in.B)
			jump = true
		case isa.OpFold:
			m.searches[in.A].fold(&m.Folds[in.B])

		case isa.OpColumnFill:
			m.searches[in.A].fillColumn(in.B, r[in.C])
		case isa.OpColumnRead:
			m.searches[in.A].readColumn(in.B, ir.Part(in.X), in.C, in.To)
		case isa.OpColumnEdgeProp:
			m.searches[in.A].edgePropertyColumn(in.B, in.C)
		case isa.OpColumnProperty:
			m.searches[in.A].propertyColumn(in.B, in.C, in.To)
		case isa.OpColumnHasLabel:
			m.searches[in.A].hasLabelColumn(in.B, in.C, in.To)
		case isa.OpColumnCompare:
			m.searches[in.A].compareColumns(in.B, in.X, in.C, in.To)
		case isa.OpColumnConnect:
			m.searches[in.A].connectColumns(in.B, in.C, in.To, in.X != 0)
		case isa.OpColumnNot:
			m.searches[in.A].notColumn(in.B, in.C)
		case isa.OpColumnIsNull:
			m.searches[in.A].isNullColumn(in.B, in.C)
		case isa.OpColumnCall:
			m.searches[in.A].callColumns(in.B, &m.Calls[in.C])
		case isa.OpColumnIn:
			m.searches[in.A].inColumn(in.B, in.C, &m.Calls[in.To])
		case isa.OpColumnDegree:
			m.searches[in.A].degreeColumn(in.B, in.To, &m.Calls[in.C], in.X != 0)
		case isa.OpColumnProbe:
			m.searches[in.A].probeColumn(in.B, m.tables[in.To].probed(), &m.Calls[in.C], ir.Rules(in.X))
		case isa.OpColumnWhen:
			jump = !m.searches[in.A].branchOn(in.B, in.C, isa.Branching(in.X))
		case isa.OpColumnElse:
			jump = !m.searches[in.A].branchElse(in.B)
		case isa.OpColumnMerge:
			m.searches[in.A].mergeBranch(in.B, in.C, in.To)
		case isa.OpColumnBegin:
			s := m.searches[in.A]
			if s.top.next = 0; in.B != isa.NoColumn {
				s.output(in.B, undecided)
			}
		case isa.OpColumnSet:
			s := m.searches[in.A]
			s.columns[in.B].set(s.top.tried(), r[in.C])
		case isa.OpKeepTrue:
			jump = !m.searches[in.A].keepTrue(in.C, in.X != 0)

		case isa.OpBFSBegin:
			m.searches[in.A].bfs.begin()
		case isa.OpGuideBegin:
			m.searches[in.A].guide.begin()
		case isa.OpGuideLevel:
			jump = !m.searches[in.A].guide.recordLevel()
		case isa.OpBFSLevel:
			jump = !m.searches[in.A].bfs.selectLevel()
		case isa.OpBFSTurn:
			jump = !m.searches[in.A].bfs.turn()
		case isa.OpIfBackward:
			jump = m.searches[in.A].side == backward
		case isa.OpBFSFrontier:
			jump = !m.searches[in.A].bfs.nextOfFrontier(in.B, m.pc)
		case isa.OpBFSGrow:
			m.searches[in.A].bfs.growBySelection()
		case isa.OpBFSExpand:
			m.searches[in.A].bfs.expandLevel(in.B)
		case isa.OpBFSReached:
			jump = !m.searches[in.A].bfs.nextReached()
		case isa.OpBFSPath:
			jump = !m.searches[in.A].bfs.nextPath()

		case isa.OpDijkstraBegin:
			m.searches[in.A].dijkstra.begin()
		case isa.OpDijkstraSettle:
			jump = !m.searches[in.A].dijkstra.settle(m.pc)
		case isa.OpDijkstraWeighList:
			m.searches[in.A].dijkstra.weighList(in.B)
		case isa.OpDijkstraWeigh:
			m.searches[in.A].dijkstra.weighTried(r[in.B])
		case isa.OpDijkstraRun:
			jump = !m.searches[in.A].dijkstra.run(in.B)
		case isa.OpDijkstraNext:
			jump = !m.searches[in.A].dijkstra.nextSettled()
		case isa.OpDijkstraGuide:
			jump = !m.searches[in.A].dijkstra.keepEstimates()
		case isa.OpDijkstraRelax:
			m.searches[in.A].dijkstra.relax()
		case isa.OpDijkstraPath:
			jump = !m.searches[in.A].dijkstra.loadCheapest()

		case isa.OpStatesBegin:
			m.searches[in.A].states.begin()
		case isa.OpStatesNext:
			s := &m.searches[in.A].states
			if jump = !s.next(); !jump {
				pc = s.Groups[s.group].Arrive
			}
		case isa.OpStatesExtend:
			jump = !m.searches[in.A].states.selectExtendable()
		case isa.OpStatesExpand:
			jump = !m.searches[in.A].states.expand(in.B)
		case isa.OpStatesOffer:
			m.searches[in.A].states.offer()
		case isa.OpStatesLeave:
			jump = !m.searches[in.A].states.selectLeaving()
		case isa.OpStatesEnter:
			m.searches[in.A].states.enterNextGroup()
		case isa.OpStatesAccept:
			m.searches[in.A].states.accept()
		case isa.OpStatesResults:
			if s := &m.searches[in.A].states; s.isScout {
				return false
			} else if !s.selectResults() {
				pc, jump = in.C, s.finished
			}
		case isa.OpStatesResult:
			jump = !m.searches[in.A].states.loadResult()
		case isa.OpStatesTrace:
			m.searches[in.A].states.loadPath()

		case isa.OpSweepNodes:
			l := &m.loops[in.B]
			if jump = !m.searches[in.A].sweep.selectNodes(l); jump && l.borrowed {
				pc, jump = isa.HaltAddress, false
			}
		case isa.OpSweepEdges:
			jump = !m.searches[in.A].sweep.selectEdges(in.B)

		case isa.OpClock:
			m.profile.clock(in.A)
		case isa.OpCountRow:
			m.profile.counts[in.A].Rows += m.tally(in.B, in.X != 0)
		case isa.OpAdmitted:
			m.searches[in.A].admitted += m.tally(in.A, in.X != 0)
		default:
			panic("no case for the opcode " + isa.Opcodes[in.Op].Mnemonic)
		}
		if jump {
			pc = in.To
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
