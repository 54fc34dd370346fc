<?php
// Lets PHP's own web server run cgit, which is a CGI program.
$path = parse_url($_SERVER['REQUEST_URI'], PHP_URL_PATH);
if (is_file($_SERVER['DOCUMENT_ROOT'] . $path)) {
    return false;
}
$cgit = proc_open(['/usr/lib/cgit/cgit.cgi'], [1 => ['pipe', 'w']], $pipes, null, [
    'CGIT_CONFIG' => getenv('APPLICATIONS') . '/cgitrc',
    'HTTP_HOST' => $_SERVER['HTTP_HOST'],
    'PATH_INFO' => $path,
    'QUERY_STRING' => $_SERVER['QUERY_STRING'] ?? '',
]);
while (($line = rtrim((string) fgets($pipes[1]))) !== '') {
    str_starts_with($line, 'Status: ') ? http_response_code((int) substr($line, 8)) : header($line);
}
fpassthru($pipes[1]);
proc_close($cgit);
