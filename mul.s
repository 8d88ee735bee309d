	.file	"<string>"
	.section	.ltext,"axl",@progbits
	.globl	_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	pushq	%rbp
	pushq	%r15
	pushq	%r14
	pushq	%r13
	pushq	%r12
	pushq	%rbx
	subq	$40, %rsp
	movq	112(%rsp), %rbp
	movq	96(%rsp), %rax
	movl	$100001, %r13d
	movq	%r9, %rbx
	movq	%rcx, %r14
	movq	%rdx, %r12
	movq	%rsi, (%rsp)
	movq	%rdi, 8(%rsp)
	leaq	(%rbp,%rbp,2), %r15
	shlq	$4, %r15
	addq	%rax, %r15
	leaq	(%rax,%rbp,8), %rax
	movq	%rax, 16(%rsp)
	.p2align	4
.LBB0_1:
	subq	$8, %rsp
	movq	136(%rsp), %rax
	movq	144(%rsp), %rdx
	movq	152(%rsp), %rcx
	movq	160(%rsp), %r8
	movq	168(%rsp), %r9
	leaq	40(%rsp), %rdi
	leaq	32(%rsp), %rsi
	pushq	%rax
	pushq	%rbp
	pushq	%r15
	pushq	%rbx
	pushq	%rbp
	pushq	%r14
	pushq	%r12
	pushq	%rax
	pushq	%rbp
	pushq	96(%rsp)
	pushq	%rbx
	pushq	%rbp
	pushq	%r14
	pushq	%r12
	pushq	320(%rsp)
	pushq	320(%rsp)
	pushq	320(%rsp)
	pushq	320(%rsp)
	pushq	320(%rsp)
	movabsq	$_ZN12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	callq	*%rax
	addq	$160, %rsp
	testl	%eax, %eax
	jne	.LBB0_4
	decq	%r13
	cmpq	$1, %r13
	ja	.LBB0_1
	movq	8(%rsp), %rcx
	jmp	.LBB0_5
.LBB0_4:
	movq	(%rsp), %rcx
.LBB0_5:
	movq	$0, (%rcx)
	addq	$40, %rsp
	popq	%rbx
	popq	%r12
	popq	%r13
	popq	%r14
	popq	%r15
	popq	%rbp
	retq
.Lfunc_end0:
	.size	_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end0-_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE

	.globl	_ZN7cpython8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	_ZN7cpython8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
_ZN7cpython8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	.cfi_startproc
	pushq	%rbp
	.cfi_def_cfa_offset 16
	pushq	%r15
	.cfi_def_cfa_offset 24
	pushq	%r14
	.cfi_def_cfa_offset 32
	pushq	%r13
	.cfi_def_cfa_offset 40
	pushq	%r12
	.cfi_def_cfa_offset 48
	pushq	%rbx
	.cfi_def_cfa_offset 56
	subq	$776, %rsp
	.cfi_def_cfa_offset 832
	.cfi_offset %rbx, -56
	.cfi_offset %r12, -48
	.cfi_offset %r13, -40
	.cfi_offset %r14, -32
	.cfi_offset %r15, -24
	.cfi_offset %rbp, -16
	leaq	376(%rsp), %rax
	movq	%rsi, %rdi
	movabsq	$.const.f, %rsi
	movabsq	$PyArg_UnpackTuple, %r10
	leaq	408(%rsp), %r8
	leaq	400(%rsp), %r9
	movl	$5, %edx
	movl	$5, %ecx
	movq	%rax, 16(%rsp)
	leaq	384(%rsp), %rax
	movq	%rax, 8(%rsp)
	leaq	392(%rsp), %rax
	movq	%rax, (%rsp)
	xorl	%eax, %eax
	callq	*%r10
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 640(%rsp)
	vmovups	%ymm0, 576(%rsp)
	vmovups	%ymm0, 664(%rsp)
	vmovups	%ymm0, 600(%rsp)
	movq	$0, 296(%rsp)
	movq	$0, 304(%rsp)
	testl	%eax, %eax
	je	.LBB1_1
	movabsq	$_ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	cmpq	$0, (%rax)
	je	.LBB1_4
	movq	408(%rsp), %rdi
	movabsq	$numba_adapt_ndarray, %r15
	leaq	496(%rsp), %rsi
	vmovups	%ymm0, 496(%rsp)
	vmovups	%ymm0, 528(%rsp)
	movq	$0, 560(%rsp)
	vzeroupper
	callq	*%r15
	cmpq	$8, 520(%rsp)
	setne	%cl
	testl	%eax, %eax
	setne	%bl
	orb	%cl, %bl
	cmpb	$1, %bl
	je	.LBB1_7
	testb	%bl, %bl
	jne	.LBB1_1
.LBB1_9:
	movq	560(%rsp), %rax
	movq	400(%rsp), %rdi
	movq	496(%rsp), %r14
	movq	504(%rsp), %r12
	movq	528(%rsp), %r13
	movq	544(%rsp), %rbp
	leaq	416(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 416(%rsp)
	vmovups	%ymm0, 448(%rsp)
	movq	$0, 480(%rsp)
	movq	%rax, 368(%rsp)
	vzeroupper
	callq	*%r15
	cmpq	$8, 440(%rsp)
	setne	%cl
	testl	%eax, %eax
	setne	%bl
	orb	%cl, %bl
	cmpb	$1, %bl
	je	.LBB1_10
	testb	%bl, %bl
	jne	.LBB1_1
.LBB1_12:
	movq	416(%rsp), %rax
	movq	424(%rsp), %rcx
	movq	392(%rsp), %rdi
	movq	%rbp, 336(%rsp)
	movq	%r13, 344(%rsp)
	movq	%r12, 352(%rsp)
	movq	%r14, 360(%rsp)
	movq	448(%rsp), %r13
	movq	456(%rsp), %rbp
	movq	464(%rsp), %rbx
	movq	472(%rsp), %r14
	movq	480(%rsp), %r12
	leaq	704(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 704(%rsp)
	vmovups	%ymm0, 736(%rsp)
	movq	$0, 768(%rsp)
	movq	%rax, 328(%rsp)
	movq	432(%rsp), %rax
	movq	%rcx, 320(%rsp)
	movq	%rax, 312(%rsp)
	vzeroupper
	callq	*%r15
	testl	%eax, %eax
	jne	.LBB1_14
	cmpq	$8, 728(%rsp)
	jne	.LBB1_14
	movq	384(%rsp), %rdi
	leaq	640(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 640(%rsp)
	vmovups	%ymm0, 664(%rsp)
	vzeroupper
	callq	*%r15
	testl	%eax, %eax
	jne	.LBB1_14
	cmpq	$8, 664(%rsp)
	jne	.LBB1_14
	movq	376(%rsp), %rdi
	leaq	576(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 576(%rsp)
	vmovups	%ymm0, 600(%rsp)
	vzeroupper
	callq	*%r15
	testl	%eax, %eax
	jne	.LBB1_14
	cmpq	$8, 600(%rsp)
	jne	.LBB1_14
	movq	320(%rsp), %rcx
	movq	328(%rsp), %rdx
	movq	312(%rsp), %rax
	leaq	296(%rsp), %rdi
	leaq	304(%rsp), %rsi
	movl	$8, %r9d
	movq	$0, 296(%rsp)
	movq	%r12, 104(%rsp)
	movq	%r14, 96(%rsp)
	movq	%rbx, 88(%rsp)
	movq	%rbp, 80(%rsp)
	movq	%r13, 72(%rsp)
	movq	$8, 64(%rsp)
	movq	%rcx, 48(%rsp)
	movq	368(%rsp), %rcx
	movq	%rdx, 40(%rsp)
	movq	336(%rsp), %rdx
	movq	%rax, 56(%rsp)
	movabsq	$_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	movq	%rcx, 32(%rsp)
	movq	344(%rsp), %rcx
	movq	%rdx, 16(%rsp)
	movq	360(%rsp), %rdx
	movq	%rcx, (%rsp)
	movq	352(%rsp), %rcx
	callq	*%rax
	testl	%eax, %eax
	jne	.LBB1_20
	vmovsd	296(%rsp), %xmm0
	movabsq	$PyFloat_FromDouble, %rax
	callq	*%rax
.LBB1_2:
	addq	$776, %rsp
	.cfi_def_cfa_offset 56
	popq	%rbx
	.cfi_def_cfa_offset 48
	popq	%r12
	.cfi_def_cfa_offset 40
	popq	%r13
	.cfi_def_cfa_offset 32
	popq	%r14
	.cfi_def_cfa_offset 24
	popq	%r15
	.cfi_def_cfa_offset 16
	popq	%rbp
	.cfi_def_cfa_offset 8
	vzeroupper
	retq
.LBB1_14:
	.cfi_def_cfa_offset 832
	movabsq	$PyExc_TypeError, %rdi
	movabsq	$".const.can't unbox array from PyObject into native value.  The object maybe of a different type", %rsi
	jmp	.LBB1_5
.LBB1_20:
	jle	.LBB1_24
	movq	304(%rsp), %r14
	movabsq	$PyErr_Clear, %rax
	callq	*%rax
	movl	8(%r14), %esi
	movq	(%r14), %rdi
	cmpl	$0, 32(%r14)
	jle	.LBB1_27
	movslq	%esi, %rsi
	movabsq	$PyBytes_FromStringAndSize, %rax
	callq	*%rax
	movq	16(%r14), %rdi
	movq	%rax, %rbx
	callq	*24(%r14)
	testq	%rax, %rax
	je	.LBB1_23
	movabsq	$numba_runtime_build_excinfo_struct, %rcx
	movq	%rbx, %rdi
	movq	%rax, %rsi
	callq	*%rcx
	jmp	.LBB1_28
.LBB1_4:
	movabsq	$PyExc_RuntimeError, %rdi
	movabsq	$".const.missing Environment: _ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE", %rsi
.LBB1_5:
	movabsq	$PyErr_SetString, %rax
	vzeroupper
	callq	*%rax
	jmp	.LBB1_1
.LBB1_7:
	movabsq	$PyExc_TypeError, %rdi
	movabsq	$".const.can't unbox array from PyObject into native value.  The object maybe of a different type", %rsi
	movabsq	$PyErr_SetString, %rax
	callq	*%rax
	testb	%bl, %bl
	je	.LBB1_9
	jmp	.LBB1_1
.LBB1_10:
	movabsq	$PyExc_TypeError, %rdi
	movabsq	$".const.can't unbox array from PyObject into native value.  The object maybe of a different type", %rsi
	movabsq	$PyErr_SetString, %rax
	callq	*%rax
	testb	%bl, %bl
	je	.LBB1_12
	jmp	.LBB1_1
.LBB1_24:
	cmpl	$-3, %eax
	je	.LBB1_30
	cmpl	$-1, %eax
	je	.LBB1_1
	movabsq	$PyExc_SystemError, %rdi
	movabsq	$".const.unknown error when calling native function", %rsi
	jmp	.LBB1_5
.LBB1_27:
	movq	16(%r14), %rdx
	movabsq	$numba_unpickle, %rax
	callq	*%rax
.LBB1_28:
	testq	%rax, %rax
	je	.LBB1_1
	movabsq	$numba_do_raise, %rcx
	movq	%rax, %rdi
	callq	*%rcx
.LBB1_1:
	xorl	%eax, %eax
	jmp	.LBB1_2
.LBB1_30:
	movabsq	$PyExc_StopIteration, %rdi
	movabsq	$PyErr_SetNone, %rax
	callq	*%rax
	jmp	.LBB1_1
.LBB1_23:
	movabsq	$PyExc_RuntimeError, %rdi
	movabsq	$".const.Error creating Python tuple from runtime exception arguments", %rsi
	jmp	.LBB1_5
.Lfunc_end1:
	.size	_ZN7cpython8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end1-_ZN7cpython8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.cfi_endproc

	.globl	cfunc._ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	cfunc._ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
cfunc._ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	.cfi_startproc
	pushq	%r14
	.cfi_def_cfa_offset 16
	pushq	%rbx
	.cfi_def_cfa_offset 24
	subq	$328, %rsp
	.cfi_def_cfa_offset 352
	.cfi_offset %rbx, -24
	.cfi_offset %r14, -16
	vmovups	376(%rsp), %ymm0
	vmovups	408(%rsp), %ymm1
	movq	%rcx, %r9
	movq	%rsi, %rcx
	movq	%rdi, %rdx
	movq	440(%rsp), %rdi
	movq	352(%rsp), %rax
	movq	368(%rsp), %rsi
	movq	$0, 312(%rsp)
	movq	$0, 304(%rsp)
	movq	%rdi, 104(%rsp)
	leaq	312(%rsp), %rdi
	vmovups	%ymm1, 72(%rsp)
	vmovups	%ymm0, 40(%rsp)
	movq	%rsi, 32(%rsp)
	movq	%rax, 16(%rsp)
	movabsq	$_ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	leaq	304(%rsp), %rsi
	movq	%r8, (%rsp)
	vzeroupper
	callq	*%rax
	vmovsd	312(%rsp), %xmm0
	movq	304(%rsp), %r14
	movl	$0, 300(%rsp)
	testl	%eax, %eax
	jne	.LBB2_1
	addq	$328, %rsp
	.cfi_def_cfa_offset 24
	popq	%rbx
	.cfi_def_cfa_offset 16
	popq	%r14
	.cfi_def_cfa_offset 8
	retq
.LBB2_1:
	.cfi_def_cfa_offset 352
	movabsq	$numba_gil_ensure, %rcx
	leaq	300(%rsp), %rdi
	vmovsd	%xmm0, 320(%rsp)
	movl	%eax, %ebx
	callq	*%rcx
	testl	%ebx, %ebx
	jle	.LBB2_8
	movabsq	$PyErr_Clear, %rax
	callq	*%rax
	movl	8(%r14), %esi
	movq	(%r14), %rdi
	cmpl	$0, 32(%r14)
	jle	.LBB2_11
	movslq	%esi, %rsi
	movabsq	$PyBytes_FromStringAndSize, %rax
	callq	*%rax
	movq	16(%r14), %rdi
	movq	%rax, %rbx
	callq	*24(%r14)
	testq	%rax, %rax
	je	.LBB2_4
	movabsq	$numba_runtime_build_excinfo_struct, %rcx
	movq	%rbx, %rdi
	movq	%rax, %rsi
	callq	*%rcx
	jmp	.LBB2_12
.LBB2_8:
	movl	%ebx, %eax
	cmpl	$-3, %ebx
	je	.LBB2_5
	cmpl	$-1, %eax
	je	.LBB2_6
	movabsq	$PyExc_SystemError, %rdi
	movabsq	$".const.unknown error when calling native function.2", %rsi
	movabsq	$PyErr_SetString, %rax
	callq	*%rax
	jmp	.LBB2_6
.LBB2_11:
	movq	16(%r14), %rdx
	movabsq	$numba_unpickle, %rax
	callq	*%rax
.LBB2_12:
	testq	%rax, %rax
	je	.LBB2_6
	movabsq	$numba_do_raise, %rcx
	movq	%rax, %rdi
	callq	*%rcx
.LBB2_6:
	movabsq	$".const.<numba.core.cpu.CPUContext>", %rdi
	movabsq	$PyUnicode_FromString, %rax
	callq	*%rax
	movabsq	$PyErr_WriteUnraisable, %r14
	movq	%rax, %rbx
	movq	%rbx, %rdi
	callq	*%r14
	movabsq	$Py_DecRef, %rax
	movq	%rbx, %rdi
	callq	*%rax
	movabsq	$numba_gil_release, %rax
	leaq	300(%rsp), %rdi
	callq	*%rax
	vmovsd	320(%rsp), %xmm0
	addq	$328, %rsp
	.cfi_def_cfa_offset 24
	popq	%rbx
	.cfi_def_cfa_offset 16
	popq	%r14
	.cfi_def_cfa_offset 8
	retq
.LBB2_5:
	.cfi_def_cfa_offset 352
	movabsq	$PyExc_StopIteration, %rdi
	movabsq	$PyErr_SetNone, %rax
	callq	*%rax
	jmp	.LBB2_6
.LBB2_4:
	movabsq	$PyExc_RuntimeError, %rdi
	movabsq	$".const.Error creating Python tuple from runtime exception arguments.1", %rsi
	movabsq	$PyErr_SetString, %rax
	callq	*%rax
	vxorps	%xmm0, %xmm0, %xmm0
	addq	$328, %rsp
	.cfi_def_cfa_offset 24
	popq	%rbx
	.cfi_def_cfa_offset 16
	popq	%r14
	.cfi_def_cfa_offset 8
	retq
.Lfunc_end2:
	.size	cfunc._ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end2-cfunc._ZN8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.cfi_endproc

	.weak	_ZN12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	_ZN12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
_ZN12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	pushq	%rbp
	pushq	%r15
	pushq	%r14
	pushq	%r13
	pushq	%r12
	pushq	%rbx
	subq	$136, %rsp
	movq	200(%rsp), %r15
	movq	328(%rsp), %rdx
	movq	320(%rsp), %r14
	movq	%rdi, 120(%rsp)
	movl	%r15d, %eax
	andl	$7, %eax
	movq	%r15, %rdi
	andq	$-8, %rdi
	movl	%edx, %ebx
	setne	%sil
	testq	%rdx, %rdx
	movq	%rax, 8(%rsp)
	movq	%rdi, 112(%rsp)
	setle	%cl
	orb	%sil, %cl
	jne	.LBB3_2
	leaq	(,%rdx,8), %rdx
	movabsq	$memset, %rax
	movq	%r14, %rdi
	xorl	%esi, %esi
	callq	*%rax
.LBB3_2:
	movq	264(%rsp), %r13
	movq	208(%rsp), %rcx
	andl	$3, %ebx
	cmpq	$8, %r15
	movl	$7, %esi
	cmovgeq	%r15, %rsi
	movq	%rbx, 72(%rsp)
	shrq	$3, %rsi
	je	.LBB3_20
	movq	328(%rsp), %rax
	movl	$3, %edx
	cmpq	$4, %rax
	cmovgeq	%rax, %rdx
	movq	%rdx, 24(%rsp)
	shrq	$2, %rdx
	movq	%rdx, 80(%rsp)
	je	.LBB3_20
	movq	192(%rsp), %rax
	movq	24(%rsp), %r11
	movabsq	$9223372036854775800, %rdx
	leaq	(,%rcx,8), %r12
	movq	%rcx, %rdi
	shlq	$6, %rdi
	xorl	%r15d, %r15d
	movq	%rdi, 128(%rsp)
	leaq	32(%rax), %r9
	andq	%rdx, %r11
	jmp	.LBB3_9
	.p2align	4
.LBB3_5:
	movq	208(%rsp), %rcx
	movq	16(%rsp), %rsi
	xorl	%edi, %edi
.LBB3_6:
	movq	96(%rsp), %rbx
	vmulpd	(%rbp,%rdi,8), %ymm6, %ymm6
	vmulpd	(%rdx,%rdi,8), %ymm2, %ymm2
	vmulpd	(%r10,%rdi,8), %ymm3, %ymm3
	vmulpd	(%rax,%rdi,8), %ymm0, %ymm0
	vmulpd	(%r8,%rdi,8), %ymm1, %ymm1
	vmulpd	(%rbx,%rdi,8), %ymm5, %ymm5
	movq	88(%rsp), %rbx
	vmulpd	(%rbx,%rdi,8), %ymm7, %ymm7
	movq	104(%rsp), %rbx
	vaddpd	%ymm3, %ymm2, %ymm2
	vaddpd	%ymm1, %ymm0, %ymm0
	vaddpd	%ymm0, %ymm2, %ymm0
	vmulpd	(%rbx,%rdi,8), %ymm4, %ymm4
	vaddpd	%ymm7, %ymm5, %ymm5
	vaddpd	%ymm6, %ymm4, %ymm4
	vaddpd	%ymm4, %ymm5, %ymm4
	vaddpd	%ymm0, %ymm4, %ymm0
	vaddpd	(%r14,%rdi,8), %ymm0, %ymm0
.LBB3_7:
	vmovupd	%ymm0, (%r14,%rdi,8)
.LBB3_8:
	addq	128(%rsp), %r9
	addq	$8, %r15
	cmpq	$1, %rsi
	leaq	-1(%rsi), %rsi
	jbe	.LBB3_20
.LBB3_9:
	movq	%r15, %rdx
	orq	$4, %rdx
	movq	%r15, %rdi
	orq	$1, %rdi
	movq	%r15, %r10
	orq	$2, %r10
	movq	%r15, %rbp
	orq	$3, %rbp
	movq	%r15, %rbx
	orq	$5, %rbx
	movq	%r15, %rax
	orq	$6, %rax
	movq	%r15, %r13
	movq	%rsi, 16(%rsp)
	imulq	%rcx, %r13
	movq	%rcx, %rsi
	movq	%r15, %r8
	orq	$7, %r8
	imulq	%rcx, %rdi
	imulq	%rcx, %r10
	imulq	%rcx, %rbp
	imulq	%rcx, %rdx
	imulq	%rcx, %rbx
	imulq	%rcx, %rax
	movq	192(%rsp), %rcx
	imulq	%rsi, %r8
	leaq	(%rcx,%r13,8), %r13
	leaq	(%rcx,%r10,8), %rsi
	leaq	(%rcx,%rdi,8), %rdi
	leaq	(%rcx,%rbp,8), %rbp
	leaq	(%rcx,%rdx,8), %rdx
	leaq	(%rcx,%rbx,8), %r10
	leaq	(%rcx,%rax,8), %rax
	leaq	(%rcx,%r8,8), %r8
	movq	%r13, 96(%rsp)
	movq	264(%rsp), %r13
	movq	%rsi, 104(%rsp)
	movq	%rdi, 88(%rsp)
	vbroadcastsd	(%r13,%r15,8), %ymm5
	vbroadcastsd	8(%r13,%r15,8), %ymm7
	vbroadcastsd	16(%r13,%r15,8), %ymm4
	vbroadcastsd	24(%r13,%r15,8), %ymm6
	vbroadcastsd	32(%r13,%r15,8), %ymm2
	vbroadcastsd	40(%r13,%r15,8), %ymm3
	vbroadcastsd	48(%r13,%r15,8), %ymm0
	vbroadcastsd	56(%r13,%r15,8), %ymm1
	testq	%r15, %r15
	je	.LBB3_14
	cmpq	$1, 80(%rsp)
	je	.LBB3_5
	movq	208(%rsp), %rcx
	movq	16(%rsp), %rsi
	xorl	%edi, %edi
	movq	%rbp, 32(%rsp)
	movq	%r10, 40(%rsp)
	movq	%r8, 48(%rsp)
	movq	%rdx, 56(%rsp)
	movq	%rax, 64(%rsp)
	.p2align	4
.LBB3_12:
	leaq	(%r9,%rdi,8), %rax
	vmulpd	-32(%r9,%rdi,8), %ymm5, %ymm8
	vmulpd	-32(%r12,%rax), %ymm7, %ymm9
	leaq	-32(%r12,%rax), %rdx
	leaq	(%rdx,%r12), %r8
	vmulpd	(%r12,%r8), %ymm6, %ymm10
	leaq	(%r8,%r12), %r10
	leaq	(%r10,%r12), %rbx
	leaq	(%rbx,%r12), %r13
	leaq	(%r13,%r12), %rbp
	vmulpd	(%r12,%rbp), %ymm1, %ymm11
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	(%r12,%rdx), %ymm4, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	(%r12,%rbx), %ymm3, %ymm10
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	(%r12,%r10), %ymm2, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	(%r12,%r13), %ymm0, %ymm10
	vaddpd	%ymm11, %ymm10, %ymm10
	vaddpd	%ymm10, %ymm9, %ymm9
	vaddpd	%ymm9, %ymm8, %ymm8
	vaddpd	(%r14,%rdi,8), %ymm8, %ymm8
	vmovupd	%ymm8, (%r14,%rdi,8)
	vmulpd	(%r9,%rdi,8), %ymm5, %ymm8
	vmulpd	(%r12,%rax), %ymm7, %ymm9
	vmulpd	32(%r12,%r8), %ymm6, %ymm10
	vmulpd	32(%r12,%rbp), %ymm1, %ymm11
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	32(%r12,%rdx), %ymm4, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	32(%r12,%rbx), %ymm3, %ymm10
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	32(%r12,%r10), %ymm2, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	32(%r12,%r13), %ymm0, %ymm10
	vaddpd	%ymm11, %ymm10, %ymm10
	vaddpd	%ymm10, %ymm9, %ymm9
	vaddpd	%ymm9, %ymm8, %ymm8
	vaddpd	32(%r14,%rdi,8), %ymm8, %ymm8
	vmovupd	%ymm8, 32(%r14,%rdi,8)
	addq	$8, %rdi
	cmpq	%rdi, %r11
	jne	.LBB3_12
	testb	$4, 24(%rsp)
	movq	264(%rsp), %r13
	movq	64(%rsp), %rax
	movq	56(%rsp), %rdx
	movq	48(%rsp), %r8
	movq	40(%rsp), %r10
	movq	32(%rsp), %rbp
	movq	%r11, %rdi
	jne	.LBB3_6
	jmp	.LBB3_8
	.p2align	4
.LBB3_14:
	cmpq	$1, 80(%rsp)
	jne	.LBB3_16
	movq	208(%rsp), %rcx
	movq	16(%rsp), %rsi
	xorl	%edi, %edi
	jmp	.LBB3_19
.LBB3_16:
	movq	208(%rsp), %rcx
	movq	16(%rsp), %rsi
	xorl	%edi, %edi
	movq	%rbp, 32(%rsp)
	movq	%r10, 40(%rsp)
	movq	%r8, 48(%rsp)
	movq	%rdx, 56(%rsp)
	movq	%rax, 64(%rsp)
	.p2align	4
.LBB3_17:
	leaq	(%r9,%rdi,8), %rax
	vmulpd	-32(%r9,%rdi,8), %ymm5, %ymm8
	vmulpd	-32(%rax,%rcx,8), %ymm7, %ymm9
	leaq	-32(%rax,%rcx,8), %r8
	leaq	(%r8,%r12), %rbx
	vmulpd	(%r12,%rbx), %ymm6, %ymm10
	leaq	(%rbx,%r12), %rdx
	leaq	(%rdx,%r12), %r10
	leaq	(%r10,%r12), %rbp
	leaq	(%rbp,%r12), %r13
	vmulpd	(%r12,%r13), %ymm1, %ymm11
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	(%r12,%r8), %ymm4, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	(%r12,%r10), %ymm3, %ymm10
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	(%r12,%rdx), %ymm2, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	(%r12,%rbp), %ymm0, %ymm10
	vaddpd	%ymm11, %ymm10, %ymm10
	vaddpd	%ymm10, %ymm9, %ymm9
	vaddpd	%ymm9, %ymm8, %ymm8
	vmovupd	%ymm8, (%r14,%rdi,8)
	vmulpd	(%r9,%rdi,8), %ymm5, %ymm8
	vmulpd	(%rax,%rcx,8), %ymm7, %ymm9
	vmulpd	32(%r12,%rbx), %ymm6, %ymm10
	vmulpd	32(%r12,%r13), %ymm1, %ymm11
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	32(%r12,%r8), %ymm4, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	32(%r12,%r10), %ymm3, %ymm10
	vaddpd	%ymm9, %ymm8, %ymm8
	vmulpd	32(%r12,%rdx), %ymm2, %ymm9
	vaddpd	%ymm10, %ymm9, %ymm9
	vmulpd	32(%r12,%rbp), %ymm0, %ymm10
	vaddpd	%ymm11, %ymm10, %ymm10
	vaddpd	%ymm10, %ymm9, %ymm9
	vaddpd	%ymm9, %ymm8, %ymm8
	vmovupd	%ymm8, 32(%r14,%rdi,8)
	addq	$8, %rdi
	cmpq	%rdi, %r11
	jne	.LBB3_17
	testb	$4, 24(%rsp)
	movq	264(%rsp), %r13
	movq	64(%rsp), %rax
	movq	56(%rsp), %rdx
	movq	48(%rsp), %r8
	movq	40(%rsp), %r10
	movq	32(%rsp), %rbp
	movq	%r11, %rdi
	je	.LBB3_8
.LBB3_19:
	movq	96(%rsp), %rbx
	vmulpd	(%rbp,%rdi,8), %ymm6, %ymm6
	vmulpd	(%rdx,%rdi,8), %ymm2, %ymm2
	vmulpd	(%r10,%rdi,8), %ymm3, %ymm3
	vmulpd	(%rax,%rdi,8), %ymm0, %ymm0
	vmulpd	(%r8,%rdi,8), %ymm1, %ymm1
	vmulpd	(%rbx,%rdi,8), %ymm5, %ymm5
	movq	88(%rsp), %rbx
	vmulpd	(%rbx,%rdi,8), %ymm7, %ymm7
	movq	104(%rsp), %rbx
	vaddpd	%ymm3, %ymm2, %ymm2
	vaddpd	%ymm1, %ymm0, %ymm0
	vaddpd	%ymm0, %ymm2, %ymm0
	vmulpd	(%rbx,%rdi,8), %ymm4, %ymm4
	vaddpd	%ymm7, %ymm5, %ymm5
	vaddpd	%ymm6, %ymm4, %ymm4
	vaddpd	%ymm4, %ymm5, %ymm4
	vaddpd	%ymm0, %ymm4, %ymm0
	jmp	.LBB3_7
.LBB3_20:
	movq	8(%rsp), %r10
	movq	328(%rsp), %r12
	movq	112(%rsp), %rbp
	testq	%r10, %r10
	je	.LBB3_31
	cmpq	$4, %r12
	movl	$3, %eax
	cmovgeq	%r12, %rax
	movq	%rax, %rdx
	shrq	$2, %rdx
	je	.LBB3_31
	movq	192(%rsp), %r8
	movq	272(%rsp), %rsi
	movabsq	$9223372036854775800, %rdi
	movq	%rcx, %r9
	andl	$7, %edx
	addq	$-24, %rdi
	andq	%rdi, %rax
	movl	%edx, %edi
	shll	$5, %edi
	leaq	224(%r8), %rcx
	movq	%rcx, 16(%rsp)
	movq	%r9, %rcx
	leaq	(,%r9,8), %r9
	jmp	.LBB3_24
	.p2align	4
.LBB3_23:
	movq	328(%rsp), %r12
	movq	%r8, %rbp
	incq	%rbp
	decq	%r10
	jle	.LBB3_31
.LBB3_24:
	movq	%rbp, %r15
	sarq	$63, %r15
	leaq	(%r13,%rbp,8), %rbx
	movq	%r15, %r11
	andq	200(%rsp), %r15
	andq	%rsi, %r11
	cmpq	$31, %r12
	jg	.LBB3_26
	movq	%rbp, %r8
	shlq	$3, %r11
	xorl	%ebp, %ebp
	jmp	.LBB3_29
	.p2align	4
.LBB3_26:
	leaq	(%r15,%rbp), %r12
	shlq	$3, %r11
	movq	%rbp, %r8
	xorl	%ebp, %ebp
	imulq	%r9, %r12
	addq	16(%rsp), %r12
	.p2align	4
.LBB3_27:
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-224(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, (%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-192(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	32(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 32(%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-160(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	64(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 64(%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-128(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	96(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 96(%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-96(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	128(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 128(%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-64(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	160(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 160(%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	-32(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	192(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 192(%r14,%rbp,8)
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	(%r12,%rbp,8), %ymm0, %ymm0
	vaddpd	224(%r14,%rbp,8), %ymm0, %ymm0
	vmovupd	%ymm0, 224(%r14,%rbp,8)
	addq	$32, %rbp
	cmpq	%rbp, %rax
	jne	.LBB3_27
	movq	%rax, %rbp
	testq	%rdx, %rdx
	je	.LBB3_23
.LBB3_29:
	addq	%r8, %r15
	leaq	(%r14,%rbp,8), %r12
	imulq	%r9, %r15
	leaq	(%r15,%rbp,8), %r15
	addq	192(%rsp), %r15
	xorl	%ebp, %ebp
	.p2align	4
.LBB3_30:
	vbroadcastsd	(%rbx,%r11), %ymm0
	vmulpd	(%r15,%rbp), %ymm0, %ymm0
	vaddpd	(%r12,%rbp), %ymm0, %ymm0
	vmovupd	%ymm0, (%r12,%rbp)
	addq	$32, %rbp
	cmpq	%rbp, %rdi
	jne	.LBB3_30
	jmp	.LBB3_23
.LBB3_31:
	movq	72(%rsp), %rbp
	testq	%rbp, %rbp
	je	.LBB3_80
	movq	200(%rsp), %rdx
	movq	%r12, %rsi
	andq	$-4, %rsi
	testq	%rdx, %rdx
	jle	.LBB3_35
	movq	%r12, %rdi
	sarq	$63, %rdi
	movq	%rdi, %r9
	andq	%rcx, %r9
	cmpq	$7, %rdx
	ja	.LBB3_37
	movq	8(%rsp), %r15
	movq	264(%rsp), %r12
	leaq	(,%rcx,8), %r8
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%r11d, %r11d
	jmp	.LBB3_44
.LBB3_35:
	movq	%r12, %rdi
	sarq	$63, %rdi
	andq	%r12, %rdi
	leaq	(%r14,%rsi,8), %r12
	decq	%rbp
	movq	$0, (%r12,%rdi,8)
	je	.LBB3_80
	movq	$0, 8(%r12,%rdi,8)
	vxorpd	%xmm0, %xmm0, %xmm0
	cmpq	$1, %rbp
	jne	.LBB3_79
	jmp	.LBB3_80
.LBB3_37:
	movq	192(%rsp), %rax
	movq	8(%rsp), %r15
	movq	264(%rsp), %r12
	addq	$-8, %rdx
	leaq	(,%rcx,8), %r8
	shrq	$3, %rdx
	leaq	(%rax,%rsi,8), %rax
	leaq	(%rax,%r9,8), %r10
	je	.LBB3_41
	incq	%rdx
	leaq	(%r8,%r8), %rbx
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%eax, %eax
	movq	%rdx, %r11
	andq	$-2, %r11
	.p2align	4
.LBB3_39:
	vmovsd	(%r12,%rax,8), %xmm1
	vmovsd	8(%r12,%rax,8), %xmm2
	vmulsd	(%r10), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	vmulsd	(%r10,%r8), %xmm2, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	16(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	24(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	32(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	40(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	48(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	56(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	64(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	72(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	80(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	88(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	96(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	104(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	112(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	120(%r12,%rax,8), %xmm1
	addq	$16, %rax
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%rbx, %r10
	addq	$-2, %r11
	vaddsd	%xmm1, %xmm0, %xmm0
	jne	.LBB3_39
	testb	$1, %dl
	jne	.LBB3_42
	jmp	.LBB3_43
.LBB3_41:
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%eax, %eax
.LBB3_42:
	vmovsd	(%r12,%rax,8), %xmm1
	vmovsd	8(%r12,%rax,8), %xmm2
	vmulsd	(%r10), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	vmulsd	(%r10,%r8), %xmm2, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	16(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	24(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	32(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	40(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	48(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	addq	%r8, %r10
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	56(%r12,%rax,8), %xmm1
	vmulsd	(%r8,%r10), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
.LBB3_43:
	movq	200(%rsp), %r11
	movabsq	$9223372036854775800, %rax
	andq	%rax, %r11
	testq	%r15, %r15
	je	.LBB3_50
.LBB3_44:
	leaq	(%r12,%r11,8), %rax
	movq	328(%rsp), %r12
	movq	%rcx, %rbx
	imulq	%rcx, %r11
	movq	192(%rsp), %rcx
	movabsq	$2305843009213693948, %rdx
	xorl	%r10d, %r10d
	andq	%r12, %rdx
	addq	%rdx, %r9
	addq	%r9, %r11
	leaq	(%rcx,%r11,8), %rdx
	.p2align	4
.LBB3_45:
	vmovsd	(%rax,%r10,8), %xmm1
	incq	%r10
	vmulsd	(%rdx), %xmm1, %xmm1
	addq	%r8, %rdx
	vaddsd	%xmm1, %xmm0, %xmm0
	cmpq	%r10, %r15
	jne	.LBB3_45
	andq	%r12, %rdi
	leaq	(%r14,%rsi,8), %r12
	vmovsd	%xmm0, (%r12,%rdi,8)
	cmpl	$1, %ebp
	je	.LBB3_80
	movq	200(%rsp), %r11
	movq	%rbx, %rcx
	cmpq	$8, %r11
	jae	.LBB3_49
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%r11d, %r11d
	jmp	.LBB3_58
.LBB3_49:
	movabsq	$9223372036854775800, %rax
	movq	%rcx, %r13
	shlq	$6, %r13
	andq	%rax, %r11
	jmp	.LBB3_52
.LBB3_50:
	movq	328(%rsp), %rdx
	leaq	(%r14,%rsi,8), %r12
	andq	%rdx, %rdi
	vmovsd	%xmm0, (%r12,%rdi,8)
	cmpl	$1, %ebp
	je	.LBB3_80
	movabsq	$2305843009213693948, %rax
	movq	%rcx, %r13
	shlq	$6, %r13
	andq	%rax, %rdx
	addq	%rdx, %r9
.LBB3_52:
	movq	192(%rsp), %rax
	movq	%r11, %rdx
	addq	$-8, %rdx
	leaq	8(%rax,%r9,8), %rbx
	je	.LBB3_63
	leaq	(,%r8,8), %rax
	movq	264(%rsp), %r10
	shrq	$3, %rdx
	movq	%r12, 16(%rsp)
	movq	%r8, %r12
	vxorpd	%xmm0, %xmm0, %xmm0
	incq	%rdx
	subq	%rax, %r12
	movq	%rdx, %r15
	andq	$-2, %r15
	xorl	%eax, %eax
	addq	%r13, %r12
	leaq	(%r8,%r12), %rbp
	.p2align	4
.LBB3_54:
	vmovsd	(%r10,%rax,8), %xmm1
	vmovsd	8(%r10,%rax,8), %xmm2
	vmulsd	(%rbx), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	vmulsd	(%rbx,%r8), %xmm2, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	16(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	24(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	32(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	40(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	48(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	56(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	64(%r10,%rax,8), %xmm1
	vmulsd	(%r12,%rbx), %xmm1, %xmm1
	addq	%r12, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	72(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	80(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	88(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	96(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	104(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	112(%r10,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	120(%r10,%rax,8), %xmm1
	addq	$16, %rax
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%rbp, %rbx
	addq	$-2, %r15
	vaddsd	%xmm1, %xmm0, %xmm0
	jne	.LBB3_54
	movq	72(%rsp), %rbp
	movq	16(%rsp), %r12
	testb	$1, %dl
	jne	.LBB3_64
	cmpq	$0, 8(%rsp)
	je	.LBB3_65
.LBB3_57:
	leaq	(,%rcx,8), %r8
.LBB3_58:
	movq	264(%rsp), %rax
	movq	192(%rsp), %rdx
	movq	8(%rsp), %rbx
	movq	%rcx, %r10
	xorl	%esi, %esi
	leaq	(%rax,%r11,8), %rax
	imulq	%rcx, %r11
	addq	%r9, %r11
	leaq	8(%rdx,%r11,8), %rdx
	.p2align	4
.LBB3_59:
	vmovsd	(%rax,%rsi,8), %xmm1
	incq	%rsi
	vmulsd	(%rdx), %xmm1, %xmm1
	addq	%r8, %rdx
	vaddsd	%xmm1, %xmm0, %xmm0
	cmpq	%rsi, %rbx
	jne	.LBB3_59
	vmovsd	%xmm0, 8(%r12,%rdi,8)
	cmpl	$3, %ebp
	jne	.LBB3_80
	movq	200(%rsp), %r11
	movq	%r10, %rcx
	cmpq	$8, %r11
	jae	.LBB3_67
	movq	8(%rsp), %rsi
	movq	264(%rsp), %r15
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%r11d, %r11d
	jmp	.LBB3_77
.LBB3_63:
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%eax, %eax
.LBB3_64:
	movq	264(%rsp), %rdx
	vmovsd	(%rdx,%rax,8), %xmm1
	vmovsd	8(%rdx,%rax,8), %xmm2
	vmulsd	(%rbx), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	vmulsd	(%rbx,%r8), %xmm2, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	16(%rdx,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	24(%rdx,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	32(%rdx,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	40(%rdx,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	48(%rdx,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	addq	%r8, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	56(%rdx,%rax,8), %xmm1
	vmulsd	(%r8,%rbx), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	cmpq	$0, 8(%rsp)
	jne	.LBB3_57
.LBB3_65:
	leaq	(%r14,%rsi,8), %rax
	vmovsd	%xmm0, 8(%rax,%rdi,8)
	cmpl	$3, %ebp
	je	.LBB3_68
	jmp	.LBB3_80
.LBB3_67:
	movabsq	$9223372036854775800, %rax
	movq	%rcx, %r13
	shlq	$6, %r13
	andq	%rax, %r11
.LBB3_68:
	leaq	(,%r9,8), %rax
	movq	192(%rsp), %rdx
	leaq	16(%rdx,%rax), %rsi
	leaq	-8(%r11), %rdx
	shrq	$3, %rdx
	je	.LBB3_73
	leaq	(,%r8,8), %rax
	movq	264(%rsp), %r15
	movq	%r8, %r14
	incq	%rdx
	vxorpd	%xmm0, %xmm0, %xmm0
	movq	%rdx, %rbx
	andq	$-2, %rbx
	subq	%rax, %r14
	xorl	%eax, %eax
	addq	%r14, %r13
	leaq	(%r8,%r13), %r14
	.p2align	4
.LBB3_71:
	vmovsd	(%r15,%rax,8), %xmm1
	vmovsd	8(%r15,%rax,8), %xmm2
	vmulsd	(%rsi), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	vmulsd	(%rsi,%r8), %xmm2, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	16(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	24(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	32(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	40(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	48(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	56(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	64(%r15,%rax,8), %xmm1
	vmulsd	(%r13,%rsi), %xmm1, %xmm1
	addq	%r13, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	72(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	80(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	88(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	96(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	104(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	112(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	120(%r15,%rax,8), %xmm1
	addq	$16, %rax
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r14, %rsi
	addq	$-2, %rbx
	vaddsd	%xmm1, %xmm0, %xmm0
	jne	.LBB3_71
	testb	$1, %dl
	jne	.LBB3_74
	jmp	.LBB3_75
.LBB3_73:
	movq	264(%rsp), %r15
	vxorpd	%xmm0, %xmm0, %xmm0
	xorl	%eax, %eax
.LBB3_74:
	vmovsd	(%r15,%rax,8), %xmm1
	vmovsd	8(%r15,%rax,8), %xmm2
	vmulsd	(%rsi), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
	vmulsd	(%rsi,%r8), %xmm2, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	16(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	24(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	32(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	40(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	48(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	addq	%r8, %rsi
	vaddsd	%xmm1, %xmm0, %xmm0
	vmovsd	56(%r15,%rax,8), %xmm1
	vmulsd	(%r8,%rsi), %xmm1, %xmm1
	vaddsd	%xmm1, %xmm0, %xmm0
.LBB3_75:
	movq	8(%rsp), %rsi
	testq	%rsi, %rsi
	je	.LBB3_79
	leaq	(,%rcx,8), %r8
.LBB3_77:
	movq	192(%rsp), %rax
	imulq	%r11, %rcx
	xorl	%edx, %edx
	addq	%r9, %rcx
	leaq	16(%rax,%rcx,8), %rax
	leaq	(%r15,%r11,8), %rcx
	.p2align	4
.LBB3_78:
	vmovsd	(%rcx,%rdx,8), %xmm1
	incq	%rdx
	vmulsd	(%rax), %xmm1, %xmm1
	addq	%r8, %rax
	vaddsd	%xmm1, %xmm0, %xmm0
	cmpq	%rdx, %rsi
	jne	.LBB3_78
.LBB3_79:
	vmovsd	%xmm0, 16(%r12,%rdi,8)
.LBB3_80:
	movq	120(%rsp), %rax
	movq	$0, (%rax)
	xorl	%eax, %eax
	addq	$136, %rsp
	popq	%rbx
	popq	%r12
	popq	%r13
	popq	%r14
	popq	%r15
	popq	%rbp
	vzeroupper
	retq
.Lfunc_end3:
	.size	_ZN12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end3-_ZN12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE

	.type	.const.f,@object
	.section	.lrodata,"al",@progbits
.const.f:
	.asciz	"f"
	.size	.const.f, 2

	.type	_ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@object
	.comm	_ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,8,8
	.type	".const.missing Environment: _ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE",@object
	.p2align	4, 0x0
".const.missing Environment: _ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE":
	.asciz	"missing Environment: _ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE"
	.size	".const.missing Environment: _ZN08NumbaEnv8__main__1fB2v9B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE", 245

	.type	".const.can't unbox array from PyObject into native value.  The object maybe of a different type",@object
	.p2align	4, 0x0
".const.can't unbox array from PyObject into native value.  The object maybe of a different type":
	.asciz	"can't unbox array from PyObject into native value.  The object maybe of a different type"
	.size	".const.can't unbox array from PyObject into native value.  The object maybe of a different type", 89

	.type	".const.Error creating Python tuple from runtime exception arguments",@object
	.p2align	4, 0x0
".const.Error creating Python tuple from runtime exception arguments":
	.asciz	"Error creating Python tuple from runtime exception arguments"
	.size	".const.Error creating Python tuple from runtime exception arguments", 61

	.type	".const.unknown error when calling native function",@object
	.p2align	4, 0x0
".const.unknown error when calling native function":
	.asciz	"unknown error when calling native function"
	.size	".const.unknown error when calling native function", 43

	.type	".const.Error creating Python tuple from runtime exception arguments.1",@object
	.p2align	4, 0x0
".const.Error creating Python tuple from runtime exception arguments.1":
	.asciz	"Error creating Python tuple from runtime exception arguments"
	.size	".const.Error creating Python tuple from runtime exception arguments.1", 61

	.type	".const.unknown error when calling native function.2",@object
	.p2align	4, 0x0
".const.unknown error when calling native function.2":
	.asciz	"unknown error when calling native function"
	.size	".const.unknown error when calling native function.2", 43

	.type	".const.<numba.core.cpu.CPUContext>",@object
	.p2align	4, 0x0
".const.<numba.core.cpu.CPUContext>":
	.asciz	"<numba.core.cpu.CPUContext>"
	.size	".const.<numba.core.cpu.CPUContext>", 28

	.type	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@object
	.comm	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic8multiplyB2v7B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWqCQhqcRsCJNAA_3d_3dE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,8,8
	.type	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic10_four_rowsB2v8B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE5ArrayIdLi2E1C7mutable7alignedExx8UniTupleIdLi4EE,@object
	.comm	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic10_four_rowsB2v8B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE5ArrayIdLi2E1C7mutable7alignedExx8UniTupleIdLi4EE,8,8
	.section	".note.GNU-stack","",@progbits
