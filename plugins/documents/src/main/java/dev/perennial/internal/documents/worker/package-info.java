/** The process that reads documents with PDFBox and Tika. Start with {@link dev.perennial.internal.documents.worker.WorkerMain}. */
package dev.perennial.internal.documents.worker;
