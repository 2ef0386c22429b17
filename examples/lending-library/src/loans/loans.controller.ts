import { Controller, Get, Inject, Param, Post } from '@nestjs/common';
import { LoanPolicy } from './loan-policy';
import { LoanService } from './loan.service';

@Controller('loans')
export class LoansController {
  constructor(private readonly loans: LoanService) {}

  @Post(':bookId')
  lend(@Param('bookId') bookId: string) {
    return this.loans.lend(bookId);
  }

  @Get('policy')
  policy(@Inject(LoanPolicy) policy: LoanPolicy) {
    return { days: policy.days };
  }
}
