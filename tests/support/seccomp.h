/* Filters of system calls, such as a sandbox installs. Each holds for all threads, and aborts when it fails.
 */
#pragma once

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

static inline void filter_calls(unsigned call, unsigned action, unsigned action_for_others)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, action),
        BPF_STMT(BPF_RET | BPF_K, action_for_others),
    };
    struct sock_fprog filter = {sizeof code / sizeof *code, code};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_TSYNC, &filter) != 0) {
        perror("seccomp");
        abort();
    }
}

static inline void forbid(unsigned call)
{
    filter_calls(call, SECCOMP_RET_KILL_PROCESS, SECCOMP_RET_ALLOW);
}

static inline void allow_only(unsigned call)
{
    filter_calls(call, SECCOMP_RET_ALLOW, SECCOMP_RET_KILL_PROCESS);
}
