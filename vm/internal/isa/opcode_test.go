package isa

import "testing"

func TestEveryOpcodeIsDescribedOnce(t *testing.T) {
	seen := map[string]bool{}
	for op, info := range Opcodes {
		if info.Mnemonic == "" || seen[info.Mnemonic] || len(info.Operands) != 4 {
			t.Errorf("opcode %d is described as %+v", op, info)
		}
		seen[info.Mnemonic] = true
	}
}
