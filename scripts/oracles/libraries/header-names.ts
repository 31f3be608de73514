// The headers that are read, where a library has them. Those of one list can be included together, in this order.

function headers(stems: string): string[] {
  return stems.split(/\s+/).map((stem) => `${stem}.h`);
}

export const ISO = headers(
  `stdint limits assert ctype errno fenv inttypes locale math setjmp signal stdio stdlib string time uchar wchar wctype
  threads`,
);

export const POSIX = headers(
  `sys/cdefs sys/types features sys/features newlib sys/param unistd fcntl strings alloca memory malloc endian sys/endian
  machine/endian machine/types machine/param machine/limits sys/_types byteswap sys/time sys/times sys/timeb sys/stat
  sys/select sys/uio sys/socket sys/un sys/ioctl sys/mman sys/resource sys/wait sys/file sys/utsname sys/statvfs sys/ipc
  sys/shm sys/sem sys/msg sys/queue sys/errno sys/fcntl sys/signal sys/poll sys/unistd sys/termios sys/syslimits
  sys/sysmacros sys/random sys/ucontext sys/lock sys/reent reent netinet/in netinet/in_systm netinet/tcp netinet/udp netinet/ip
  netinet/ip6 netinet/ip_icmp netinet/icmp6 arpa/inet net/if net/ethernet net/if_arp netinet/if_ether netdb ifaddrs pthread
  sched semaphore poll dirent termios dlfcn getopt glob fnmatch regex grp pwd iconv langinfo libgen nl_types paths search
  spawn syslog sysexits utime err aio mqueue execinfo xlocale stdio_ext`,
);

export const LINUX = headers(
  `sys/epoll sys/eventfd sys/inotify sys/signalfd sys/timerfd sys/prctl sys/statfs sys/vfs sys/sysinfo sys/xattr
  sys/sendfile sys/syscall netpacket/packet elf bits/wordsize linux/types linux/posix_types linux/stddef linux/const
  linux/ioctl linux/errno linux/version linux/if_ether linux/socket linux/netlink linux/can linux/filter
  linux/input linux/swab linux/capability linux/time_types linux/openat2 linux/fs asm/types asm/byteorder asm/ioctl asm/errno asm/bitsperlong`,
);

/** The C library takes some of its macros back. */
export const LINUX_LIMITS = headers('linux/limits');

export const BSD = headers('sys/event sys/sysctl sys/mount sys/ioccom sys/filio sys/sockio net/if_dl osreldate');

export const APPLE = headers(
  `TargetConditionals Availability AvailabilityMacros MacTypes libkern/OSByteOrder libkern/OSAtomic libkern/OSTypes os/lock
  os/availability uuid/uuid mach/mach mach/mach_time mach/mach_types mach/semaphore mach/task mach/boolean mach/vm_param
  malloc/malloc dispatch/dispatch`,
);

export const ANDROID = headers('android/api-level');

export const AVR = headers(
  'avr/io avr/pgmspace avr/interrupt avr/eeprom avr/sfr_defs avr/version avr/power util/atomic util/delay util/crc16',
);

export const WINDOWS_RUNTIME = headers(
  `_mingw stddef crtdefs corecrt vcruntime sal io process direct conio share crtdbg sys/utime sys/locking winapifamily`,
);

export const WINDOWS = headers(
  `windows sdkddkver basetsd windef minwindef winerror guiddef winsock mmsystem rpc rpcndr wtypes unknwn winioctl`,
);

export const WINSOCK_2 = headers('winsock2 ws2tcpip mswsock');

/** The parts of windows.h that are left out, with all that they include. */
export const WINDOWS_EXTRAS = headers(
  `wincrypt winefs winscard winspool ole2 commdlg dde ddeml dlgs cderr lzexpand nb30 shellapi winperf winsvc mcx imm
  winnetwk rpcasync rpcnsi rpcnsip rpcdcep reason mciapi mmiscapi joystickapi ktmtypes wnnc`,
);

/** What is kept, even where one of those includes it first. */
export const WINDOWS_BASICS = [...WINDOWS, ...headers('wtypesbase unknwnbase rpcsal combaseapi basetyps')];
