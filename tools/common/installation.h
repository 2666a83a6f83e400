/* Where the other parts of this glvet are, wherever the tree was moved. */
#pragma once

/* PREFIX/lib/glvet, from PREFIX/bin/glvet. Static. Null, with errno set, when the kernel does not tell. */
const char *library_folder(void);
