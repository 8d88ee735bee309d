	.file	"<string>"
	.section	.rodata.cst8,"aM",@progbits,8
	.p2align	3, 0x0
.LCPI0_0:
	.quad	0x4069000000000000
.LCPI0_1:
	.quad	0x3ff0000000000000
.LCPI0_2:
	.quad	0x7fffffffffffffff
.LCPI0_3:
	.quad	0x3ff6a09e667f3bcd
.LCPI0_4:
	.quad	4841369599423283200
.LCPI0_5:
	.quad	0xc3300000000003ff
.LCPI0_6:
	.quad	0x43300000000003ff
.LCPI0_7:
	.quad	0x3fd0c9a84994022d
.LCPI0_8:
	.quad	0x3fd484b13d7c02a9
.LCPI0_9:
	.quad	0x3fc89f3b1694cffe
.LCPI0_10:
	.quad	0x3fcc68f568d31760
.LCPI0_11:
	.quad	0x3feec709dc3a03fd
.LCPI0_12:
	.quad	0x40071547652b82fe
.LCPI0_13:
	.quad	0x3fda61762a7aded9
.LCPI0_14:
	.quad	0x3fe2776c50ef9bfe
.LCPI0_15:
	.quad	0x407f400000000000
.LCPI0_16:
	.quad	0x4338000000000000
.LCPI0_17:
	.quad	0xc338000000000000
.LCPI0_18:
	.quad	0x3e7b5253d395e7c1
.LCPI0_19:
	.quad	0x3eb62c0223a5c822
.LCPI0_20:
	.quad	0x3dfe8cac7351bb22
.LCPI0_21:
	.quad	0x3e3e4cf5158b8ec7
.LCPI0_22:
	.quad	0x3f55d87fe78a6730
.LCPI0_23:
	.quad	0x3f83b2ab6fba4e77
.LCPI0_24:
	.quad	0x3eeffcbfc588b0c5
.LCPI0_25:
	.quad	0x3f2430912f86c786
.LCPI0_26:
	.quad	0x3fe62e42fefa39ef
.LCPI0_27:
	.quad	0x3fac6b08d704a0bf
.LCPI0_28:
	.quad	0x3fcebfbdff82c58e
.LCPI0_29:
	.quad	0xc07f400000000000
	.section	.ltext,"axl",@progbits
	.globl	_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	pushq	%rbp
	pushq	%r15
	pushq	%r14
	pushq	%r13
	pushq	%r12
	pushq	%rbx
	subq	$776, %rsp
	movq	848(%rsp), %rax
	leaq	3(%rax), %rcx
	shrq	$2, %rcx
	testq	%rax, %rax
	setle	%dl
	testq	%rcx, %rcx
	sete	%sil
	orb	%dl, %sil
	jne	.LBB0_5
	movabsq	$.LCPI0_0, %r13
	movabsq	$.LCPI0_9, %rbp
	movq	832(%rsp), %rdx
	leaq	(,%rax,8), %r11
	movq	%rax, %r8
	shlq	$5, %r8
	imulq	$56, %rax, %r9
	imulq	$104, %rax, %r10
	imulq	$88, %rax, %r14
	movq	%rax, %r15
	shlq	$4, %r15
	addq	$2, %rcx
	movl	$100000, %r12d
	vbroadcastsd	(%r13), %ymm1
	movabsq	$.LCPI0_1, %r13
	vbroadcastsd	(%rbp), %ymm2
	movabsq	$.LCPI0_16, %rbp
	leaq	(%r8,%r8,2), %rbx
	vbroadcastsd	(%r13), %ymm0
	movabsq	$.LCPI0_2, %r13
	leaq	(%r11,%r11,2), %rsi
	leaq	(%r11,%r11,4), %r11
	vbroadcastsd	(%r13), %ymm10
	movabsq	$.LCPI0_3, %r13
	vbroadcastsd	(%r13), %ymm11
	movabsq	$.LCPI0_4, %r13
	vpbroadcastq	(%r13), %ymm12
	movabsq	$.LCPI0_5, %r13
	vbroadcastsd	(%r13), %ymm13
	movabsq	$.LCPI0_6, %r13
	vbroadcastsd	(%r13), %ymm14
	movabsq	$.LCPI0_7, %r13
	vbroadcastsd	(%r13), %ymm15
	movabsq	$.LCPI0_8, %r13
	vbroadcastsd	(%r13), %ymm6
	movabsq	$.LCPI0_10, %r13
	vmovupd	%ymm2, 544(%rsp)
	vmovupd	%ymm1, 640(%rsp)
	vbroadcastsd	(%r13), %ymm4
	movabsq	$.LCPI0_11, %r13
	vmovupd	%ymm0, -128(%rsp)
	vbroadcastsd	(%r13), %ymm3
	movabsq	$.LCPI0_12, %r13
	vmovdqu	%ymm12, 608(%rsp)
	vmovupd	%ymm13, 576(%rsp)
	vmovupd	%ymm6, (%rsp)
	vmovups	%ymm4, 512(%rsp)
	vbroadcastsd	(%r13), %ymm4
	movabsq	$.LCPI0_13, %r13
	vmovups	%ymm3, 480(%rsp)
	vbroadcastsd	(%r13), %ymm3
	movabsq	$.LCPI0_14, %r13
	vmovups	%ymm4, 448(%rsp)
	vbroadcastsd	(%r13), %ymm4
	movabsq	$.LCPI0_15, %r13
	vmovups	%ymm3, 416(%rsp)
	vbroadcastsd	(%r13), %ymm3
	movabsq	$.LCPI0_29, %r13
	vbroadcastsd	(%r13), %ymm7
	vmovups	%ymm4, 384(%rsp)
	vbroadcastsd	(%rbp), %ymm4
	movabsq	$.LCPI0_17, %rbp
	vmovups	%ymm3, 352(%rsp)
	vbroadcastsd	(%rbp), %ymm3
	movabsq	$.LCPI0_18, %rbp
	vmovupd	%ymm7, -96(%rsp)
	vmovups	%ymm4, 320(%rsp)
	vbroadcastsd	(%rbp), %ymm4
	movabsq	$.LCPI0_19, %rbp
	vmovups	%ymm3, 288(%rsp)
	vbroadcastsd	(%rbp), %ymm3
	movabsq	$.LCPI0_20, %rbp
	vmovups	%ymm4, 256(%rsp)
	vbroadcastsd	(%rbp), %ymm4
	movabsq	$.LCPI0_21, %rbp
	vmovups	%ymm3, 224(%rsp)
	vbroadcastsd	(%rbp), %ymm3
	movabsq	$.LCPI0_22, %rbp
	vmovups	%ymm4, 192(%rsp)
	vbroadcastsd	(%rbp), %ymm4
	movabsq	$.LCPI0_23, %rbp
	vmovups	%ymm3, 160(%rsp)
	vbroadcastsd	(%rbp), %ymm3
	movabsq	$.LCPI0_24, %rbp
	vmovups	%ymm4, 128(%rsp)
	vbroadcastsd	(%rbp), %ymm4
	movabsq	$.LCPI0_25, %rbp
	vmovups	%ymm3, 96(%rsp)
	vbroadcastsd	(%rbp), %ymm3
	movabsq	$.LCPI0_26, %rbp
	vbroadcastsd	(%rbp), %ymm5
	movabsq	$.LCPI0_27, %rbp
	vmovups	%ymm4, 64(%rsp)
	vbroadcastsd	(%rbp), %ymm4
	movabsq	$.LCPI0_28, %rbp
	vmovups	%ymm3, 32(%rsp)
	vbroadcastsd	(%rbp), %ymm3
	vmovupd	%ymm4, -32(%rsp)
	vmovupd	%ymm3, -64(%rsp)
	.p2align	4
.LBB0_2:
	movq	%rcx, %r13
	movq	%rdx, %rbp
	.p2align	4
.LBB0_3:
	vmovupd	(%rbp,%r10), %ymm8
	vmovupd	(%rbp,%rsi), %ymm2
	vmovupd	(%rbp,%r9), %ymm7
	vmovupd	(%rbp,%r11), %ymm3
	vmovupd	(%rbp,%r8), %ymm4
	decq	%r13
	vaddpd	(%rbp,%r14), %ymm8, %ymm9
	vcmpltpd	%ymm7, %ymm3, %ymm3
	vmulpd	%ymm7, %ymm8, %ymm7
	vmovupd	%ymm2, 672(%rsp)
	vdivpd	%ymm2, %ymm9, %ymm8
	vmulpd	%ymm1, %ymm7, %ymm7
	vaddpd	(%rbp,%rbx), %ymm7, %ymm1
	vmovapd	%ymm10, %ymm2
	vmovapd	%ymm5, %ymm7
	vmovapd	%ymm14, %ymm5
	vmovupd	%ymm9, 704(%rsp)
	vdivpd	%ymm4, %ymm0, %ymm9
	vxorpd	%xmm0, %xmm0, %xmm0
	vmovupd	%ymm1, 736(%rsp)
	vblendvpd	%ymm3, %ymm1, %ymm8, %ymm8
	vmovapd	%ymm11, %ymm1
	vblendvpd	%ymm3, %ymm4, %ymm9, %ymm9
	vandpd	%ymm10, %ymm8, %ymm10
	vmulpd	%ymm11, %ymm10, %ymm11
	vpsrlq	$52, %ymm11, %ymm11
	vpor	%ymm12, %ymm11, %ymm11
	vaddpd	%ymm13, %ymm11, %ymm11
	vaddpd	%ymm14, %ymm11, %ymm12
	vpsllq	$52, %ymm12, %ymm12
	vsubpd	%ymm12, %ymm10, %ymm13
	vaddpd	%ymm12, %ymm10, %ymm10
	vdivpd	%ymm10, %ymm13, %ymm10
	vmulpd	%ymm10, %ymm10, %ymm12
	vmulpd	%ymm15, %ymm12, %ymm14
	vmulpd	%ymm12, %ymm12, %ymm13
	vaddpd	%ymm6, %ymm14, %ymm14
	vmovapd	%ymm15, %ymm6
	vmulpd	544(%rsp), %ymm12, %ymm15
	vaddpd	512(%rsp), %ymm15, %ymm15
	vmulpd	%ymm15, %ymm13, %ymm15
	vaddpd	%ymm15, %ymm14, %ymm14
	vmulpd	%ymm13, %ymm13, %ymm15
	vmulpd	%ymm14, %ymm15, %ymm14
	vmulpd	480(%rsp), %ymm12, %ymm15
	vmulpd	416(%rsp), %ymm12, %ymm12
	vaddpd	384(%rsp), %ymm12, %ymm12
	vaddpd	448(%rsp), %ymm15, %ymm15
	vmulpd	%ymm12, %ymm13, %ymm12
	vaddpd	%ymm12, %ymm15, %ymm12
	vaddpd	%ymm14, %ymm12, %ymm12
	vmulpd	%ymm12, %ymm10, %ymm10
	vaddpd	%ymm10, %ymm11, %ymm10
	vmulpd	%ymm10, %ymm9, %ymm9
	vmovupd	352(%rsp), %ymm10
	vminpd	%ymm9, %ymm10, %ymm9
	vaddpd	320(%rsp), %ymm9, %ymm10
	vaddpd	288(%rsp), %ymm10, %ymm10
	vsubpd	%ymm10, %ymm9, %ymm11
	vmulpd	192(%rsp), %ymm11, %ymm14
	vmulpd	256(%rsp), %ymm11, %ymm13
	vmulpd	64(%rsp), %ymm11, %ymm15
	vaddpd	160(%rsp), %ymm14, %ymm14
	vaddpd	224(%rsp), %ymm13, %ymm13
	vmulpd	%ymm11, %ymm11, %ymm12
	vaddpd	32(%rsp), %ymm15, %ymm15
	vmulpd	%ymm14, %ymm12, %ymm14
	vmulpd	%ymm15, %ymm12, %ymm15
	vaddpd	%ymm14, %ymm13, %ymm13
	vmulpd	128(%rsp), %ymm11, %ymm14
	vaddpd	96(%rsp), %ymm14, %ymm14
	vaddpd	%ymm15, %ymm14, %ymm14
	vmulpd	%ymm12, %ymm12, %ymm15
	vmulpd	%ymm13, %ymm15, %ymm13
	vaddpd	%ymm13, %ymm14, %ymm13
	vmulpd	-32(%rsp), %ymm11, %ymm14
	vaddpd	-64(%rsp), %ymm14, %ymm14
	vmulpd	%ymm14, %ymm12, %ymm12
	vmovapd	%ymm5, %ymm14
	vmovapd	%ymm7, %ymm5
	vmulpd	%ymm5, %ymm11, %ymm11
	vaddpd	-128(%rsp), %ymm11, %ymm11
	vmovupd	-96(%rsp), %ymm7
	vaddpd	%ymm14, %ymm10, %ymm10
	vpsllq	$52, %ymm10, %ymm10
	vcmpnltpd	%ymm7, %ymm9, %ymm9
	vandpd	%ymm10, %ymm9, %ymm9
	vcmpltpd	%ymm0, %ymm8, %ymm10
	vaddpd	%ymm12, %ymm11, %ymm11
	vmulpd	%ymm13, %ymm15, %ymm12
	vmovapd	%ymm6, %ymm15
	vmovupd	(%rsp), %ymm6
	vmovupd	576(%rsp), %ymm13
	vaddpd	%ymm12, %ymm11, %ymm11
	vmovdqu	608(%rsp), %ymm12
	vmulpd	%ymm11, %ymm9, %ymm9
	vcmpneqpd	%ymm0, %ymm8, %ymm11
	vandpd	%ymm9, %ymm11, %ymm11
	vsubpd	%ymm9, %ymm0, %ymm9
	vmovupd	-128(%rsp), %ymm0
	vblendvpd	%ymm10, %ymm9, %ymm11, %ymm9
	vmovapd	%ymm2, %ymm10
	vmovapd	%ymm1, %ymm11
	vmovupd	640(%rsp), %ymm1
	vcmpeqpd	%ymm0, %ymm4, %ymm4
	vblendvpd	%ymm4, %ymm8, %ymm9, %ymm4
	vmulpd	672(%rsp), %ymm4, %ymm2
	vmovupd	704(%rsp), %ymm8
	vblendvpd	%ymm3, %ymm2, %ymm8, %ymm2
	vblendvpd	%ymm3, 736(%rsp), %ymm4, %ymm3
	vmovupd	%ymm2, (%rbp,%rax,8)
	vmovupd	%ymm3, (%rbp,%r15)
	addq	$32, %rbp
	cmpq	$2, %r13
	ja	.LBB0_3
	subq	$1, %r12
	ja	.LBB0_2
.LBB0_5:
	movq	$0, (%rdi)
	xorl	%eax, %eax
	addq	$776, %rsp
	popq	%rbx
	popq	%r12
	popq	%r13
	popq	%r14
	popq	%r15
	popq	%rbp
	vzeroupper
	retq
.Lfunc_end0:
	.size	_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end0-_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE

	.globl	_ZN7cpython8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	_ZN7cpython8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
_ZN7cpython8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	.cfi_startproc
	pushq	%rbp
	.cfi_def_cfa_offset 16
	pushq	%r15
	.cfi_def_cfa_offset 24
	pushq	%r14
	.cfi_def_cfa_offset 32
	pushq	%rbx
	.cfi_def_cfa_offset 40
	subq	$712, %rsp
	.cfi_def_cfa_offset 752
	.cfi_offset %rbx, -40
	.cfi_offset %r14, -32
	.cfi_offset %r15, -24
	.cfi_offset %rbp, -16
	leaq	312(%rsp), %rax
	movq	%rsi, %rdi
	movabsq	$.const.f, %rsi
	movabsq	$PyArg_UnpackTuple, %r10
	leaq	344(%rsp), %r8
	leaq	336(%rsp), %r9
	movl	$5, %edx
	movl	$5, %ecx
	movq	%rax, 16(%rsp)
	leaq	320(%rsp), %rax
	movq	%rax, 8(%rsp)
	leaq	328(%rsp), %rax
	movq	%rax, (%rsp)
	xorl	%eax, %eax
	callq	*%r10
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 416(%rsp)
	vmovups	%ymm0, 352(%rsp)
	vmovups	%ymm0, 440(%rsp)
	vmovups	%ymm0, 376(%rsp)
	movq	$0, 304(%rsp)
	testl	%eax, %eax
	je	.LBB1_1
	movabsq	$_ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	cmpq	$0, (%rax)
	je	.LBB1_4
	movq	344(%rsp), %rdi
	movabsq	$numba_adapt_ndarray, %rbx
	leaq	480(%rsp), %rsi
	vmovups	%ymm0, 480(%rsp)
	vmovups	%ymm0, 512(%rsp)
	movq	$0, 544(%rsp)
	vzeroupper
	callq	*%rbx
	cmpq	$8, 504(%rsp)
	setne	%cl
	testl	%eax, %eax
	setne	%bpl
	orb	%cl, %bpl
	cmpb	$1, %bpl
	je	.LBB1_7
	testb	%bpl, %bpl
	jne	.LBB1_1
.LBB1_9:
	movq	336(%rsp), %rdi
	movq	512(%rsp), %r14
	movq	528(%rsp), %r15
	leaq	640(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 640(%rsp)
	vmovups	%ymm0, 672(%rsp)
	movq	$0, 704(%rsp)
	vzeroupper
	callq	*%rbx
	testl	%eax, %eax
	jne	.LBB1_11
	cmpq	$8, 664(%rsp)
	jne	.LBB1_11
	movq	328(%rsp), %rdi
	leaq	560(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 560(%rsp)
	vmovups	%ymm0, 592(%rsp)
	movq	$0, 624(%rsp)
	vzeroupper
	callq	*%rbx
	testl	%eax, %eax
	jne	.LBB1_11
	cmpq	$8, 584(%rsp)
	jne	.LBB1_11
	movq	320(%rsp), %rdi
	leaq	416(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 416(%rsp)
	vmovups	%ymm0, 440(%rsp)
	vzeroupper
	callq	*%rbx
	testl	%eax, %eax
	jne	.LBB1_11
	cmpq	$8, 440(%rsp)
	jne	.LBB1_11
	movq	312(%rsp), %rdi
	leaq	352(%rsp), %rsi
	vxorps	%xmm0, %xmm0, %xmm0
	vmovups	%ymm0, 352(%rsp)
	vmovups	%ymm0, 376(%rsp)
	vzeroupper
	callq	*%rbx
	testl	%eax, %eax
	jne	.LBB1_11
	cmpq	$8, 376(%rsp)
	jne	.LBB1_11
	movabsq	$_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	leaq	304(%rsp), %rdi
	movq	$0, 304(%rsp)
	movq	%r15, 16(%rsp)
	movq	%r14, (%rsp)
	callq	*%rax
	vmovsd	304(%rsp), %xmm0
	movabsq	$PyFloat_FromDouble, %rax
	callq	*%rax
.LBB1_2:
	addq	$712, %rsp
	.cfi_def_cfa_offset 40
	popq	%rbx
	.cfi_def_cfa_offset 32
	popq	%r14
	.cfi_def_cfa_offset 24
	popq	%r15
	.cfi_def_cfa_offset 16
	popq	%rbp
	.cfi_def_cfa_offset 8
	vzeroupper
	retq
.LBB1_11:
	.cfi_def_cfa_offset 752
	movabsq	$PyExc_TypeError, %rdi
	movabsq	$".const.can't unbox array from PyObject into native value.  The object maybe of a different type", %rsi
	jmp	.LBB1_5
.LBB1_4:
	movabsq	$PyExc_RuntimeError, %rdi
	movabsq	$".const.missing Environment: _ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE", %rsi
.LBB1_5:
	movabsq	$PyErr_SetString, %rax
	vzeroupper
	callq	*%rax
.LBB1_1:
	xorl	%eax, %eax
	jmp	.LBB1_2
.LBB1_7:
	movabsq	$PyExc_TypeError, %rdi
	movabsq	$".const.can't unbox array from PyObject into native value.  The object maybe of a different type", %rsi
	movabsq	$PyErr_SetString, %rax
	callq	*%rax
	testb	%bpl, %bpl
	je	.LBB1_9
	jmp	.LBB1_1
.Lfunc_end1:
	.size	_ZN7cpython8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end1-_ZN7cpython8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.cfi_endproc

	.globl	cfunc._ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE
	.p2align	4
	.type	cfunc._ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@function
cfunc._ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE:
	subq	$312, %rsp
	movq	320(%rsp), %rax
	leaq	304(%rsp), %rdi
	movq	$0, 304(%rsp)
	movq	%r8, (%rsp)
	movq	%rax, 16(%rsp)
	movabsq	$_ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, %rax
	callq	*%rax
	vmovsd	304(%rsp), %xmm0
	addq	$312, %rsp
	retq
.Lfunc_end2:
	.size	cfunc._ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE, .Lfunc_end2-cfunc._ZN8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE

	.type	.const.f,@object
	.section	.lrodata,"al",@progbits
.const.f:
	.asciz	"f"
	.size	.const.f, 2

	.type	_ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,@object
	.comm	_ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE,8,8
	.type	".const.missing Environment: _ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE",@object
	.p2align	4, 0x0
".const.missing Environment: _ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE":
	.asciz	"missing Environment: _ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE"
	.size	".const.missing Environment: _ZN08NumbaEnv8__main__1fB3v23B36c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWpoAE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi2E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE5ArrayIdLi1E1C7mutable7alignedE", 246

	.type	".const.can't unbox array from PyObject into native value.  The object maybe of a different type",@object
	.p2align	4, 0x0
".const.can't unbox array from PyObject into native value.  The object maybe of a different type":
	.asciz	"can't unbox array from PyObject into native value.  The object maybe of a different type"
	.size	".const.can't unbox array from PyObject into native value.  The object maybe of a different type", 89

	.type	_ZN08NumbaEnv12verification8analysis9condensed13damper_forces10_take_moveB3v24B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE5ArrayIdLi2E1C7mutable7alignedEdd,@object
	.comm	_ZN08NumbaEnv12verification8analysis9condensed13damper_forces10_take_moveB3v24B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE5ArrayIdLi2E1C7mutable7alignedEdd,8,8
	.type	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic12signed_powerB3v25B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE20lanes_20of_20numbers20lanes_20of_20numbers,@object
	.comm	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic12signed_powerB3v25B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE20lanes_20of_20numbers20lanes_20of_20numbers,8,8
	.type	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic11_polynomialB3v26B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE8UniTupleIdLi8EE20lanes_20of_20numbers,@object
	.comm	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic11_polynomialB3v26B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE8UniTupleIdLi8EE20lanes_20of_20numbers,8,8
	.type	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic11_polynomialB3v27B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE8UniTupleIdLi12EE20lanes_20of_20numbers,@object
	.comm	_ZN08NumbaEnv12verification8analysis9condensed10arithmetic11_polynomialB3v27B52c8tJTIeFIjxB2IKSgI4CrvQCk0Z4yRYcWsCAQUQzVBFSqgGLaAIAE8UniTupleIdLi12EE20lanes_20of_20numbers,8,8
	.section	".note.GNU-stack","",@progbits
