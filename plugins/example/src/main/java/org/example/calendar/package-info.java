/** An example plug-in for sites with a calendar: it reads iCalendar files, and skips the page for each single day. */
package org.example.calendar;
