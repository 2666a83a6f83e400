/* A library by which the layer takes the process to have OpenCL. */
int clEnqueueAcquireGLObjects(void);

int clEnqueueAcquireGLObjects(void)
{
    return 0;
}
