// What a program's kernel sees. The macros in capitals come from KernelTemplate.java.
#pragma OPENCL EXTENSION cl_khr_fp64 : enable
#pragma OPENCL FP_CONTRACT OFF

typedef WORD word;

// What apply() may return. FINISH includes HALT.
#define SEND 1
#define SEND_BACK 2
#define HALT 4
#define FINISH 12
#define ON_HOST 16

typedef struct {
  word value;
  word mail;
  bool hasMail;
  long id;
  long nameOrder;
  int outDegree;
  int superstep;
  int phase;
  long level;
  long vertexCount;
  MEMBERS
} Vertex;
