# What other kernels may cimport.
include "texts.pxd"
include "tokenizer.pxd"
include "labels.pxd"
include "label_objects.pxd"
