// A linked program with every kind of section must load and run under another DOS.
import { expect, test } from 'vitest';
import { runInDosBox } from '../support/dosbox.js';
import { tryLink } from '../support/link.js';

const main = `
global start, print
extern __nearGroup, __stackTop, __heapStart, first, second
section main code
start:  mov ax, seg __nearGroup
        mov ds, ax
        mov bx, ss
        cmp ax, bx
        jne fail
        cmp sp, __stackTop
        jne fail
        cmp word [es:2], seg __heapStart
        jb fail
        mov ax, seg big
        mov es, ax
        mov word [es:big+65534], 'z$'
        mov word [small+998], 'y$'
        call far first
        call far [pointer]
        mov dx, small+998
        call far print
        mov ax, seg distant
        mov ds, ax
        mov dx, distant
        call far print
        push es
        pop ds
        mov dx, big+65534
        call far print
        mov ax, 4c07h
        int 21h
fail:   mov ax, 4c01h
        int 21h
section print code
print:  mov ah, 9
        int 21h
        retf
section pointer data align=2
pointer dw second, seg second
section small bss
small   resb 1000
section distant fardata
        resb 50000
distant db 'far $'
section big farbss
big     resb 65536
`;

const procedure = (name) => `
global ${name}
extern print
section code code
        resb 40000
${name}: call helper
        retf
section helper code
helper: mov dx, text
        call far print
        ret
section text data
text    db '${name} $'
`;

test('several code segments, near and far data, and the stack', () => {
  const { executable, errors } = tryLink([main, procedure('first'), procedure('second')]);
  expect(errors).toBe('');
  expect(executable.map.segments.map(({ kind }) => kind)).toEqual(['code', 'code', 'farData', 'near', 'farBss']);
  expect(runInDosBox([{ program: executable.bytes }])).toEqual([{ stdout: 'first second yfar z', exitCode: 7 }]);
});
